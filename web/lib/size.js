/**
 * Gives a `rendered` prop that reports the size of the one element that has it.
 * @param {(width: number, height: number) => void} resized
 */
export function measuring(resized) {
  const observer = new ResizeObserver(([entry]) => {
    const { width = 0, height = 0 } = entry?.contentRect ?? {};
    // Drawing at once could resize it again within this frame, which browsers call an error.
    if (width > 0) requestAnimationFrame(() => resized(Math.floor(width), Math.floor(height)));
  });
  /** @type {Element | undefined} */
  let measured;
  return (/** @type {Element} */ element) => {
    if (element === measured) return;
    observer.disconnect();
    observer.observe(element);
    measured = element;
  };
}
