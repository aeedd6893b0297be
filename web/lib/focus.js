/**
 * Many buttons go, or are disabled, once they have done their work. The focus then passes to what
 * was around them, so that the keyboard does not start again from the top of the page.
 * @param {() => void} redraw
 */
export function keepingFocus(redraw) {
  const focused = document.activeElement;
  const around = [focused?.closest("section"), focused?.closest("dialog")];
  redraw();
  if (!focused || focused === document.body || !isFocusLost()) return;
  // A view that knows a better place has until the next frame to put it there.
  requestAnimationFrame(() => setTimeout(() => isFocusLost() && focusFirstOf(around)));
}

/** @param {(HTMLElement | null | undefined)[]} around */
function focusFirstOf(around) {
  const heir = [...around, document.querySelector("main")].find(
    (one) => one?.getClientRects().length,
  );
  if (!heir) return;
  if (!heir.hasAttribute("tabindex")) {
    heir.tabIndex = -1;
    heir.addEventListener("blur", () => heir.removeAttribute("tabindex"), { once: true });
  }
  heir.focus({ preventScroll: true });
}

const isFocusLost = () => document.activeElement?.matches("body, :disabled") ?? true;
