/**
 * Views describe the page with `h`, and `render` changes only what differs from the last time. So
 * focus, typed text and scroll positions outlast the status events. Strings only ever become text.
 */

const SVG = "http://www.w3.org/2000/svg";

/** @typedef {{ node: Element | Text, props: Props }} Drawn */

/** @type {WeakMap<Element, Map<string, Drawn>>} */
const drawnIn = new WeakMap();

/**
 * @param {string} selector An element's name and its fixed classes, like `p.note`.
 * @param {Props} props
 * @param {View[]} children
 * @returns {Tag}
 */
export function h(selector, props = {}, ...children) {
  const [name = "div", ...classes] = selector.split(".");
  if (props.class) classes.push(props.class);
  return { name, props: { ...props, class: classes.join(" ") || false }, children };
}

/**
 * For a large part that seldom changes. While `key` stays the same, so does the tag, and `render`
 * passes over it. So it must hold nothing that `key` does not tell.
 */
export function memo() {
  /** @type {{ key: unknown, tag: Tag } | undefined} */
  let last;
  return (/** @type {unknown} */ key, /** @type {() => Tag} */ describe) => {
    if (!last || last.key !== key) last = { key, tag: describe() };
    return last.tag;
  };
}

/**
 * @param {Element} parent
 * @param {View} view
 */
export function render(parent, view) {
  const before = drawnIn.get(parent);
  const wanted = identify(view, "", new Map());
  for (const [identity, { node }] of before ?? []) {
    if (!wanted.has(identity)) node.remove();
  }

  const drawn = new Map();
  let next = parent.firstChild;
  for (const [identity, child] of wanted) {
    const { node, props } = before?.get(identity) ?? { node: create(child, parent), props: {} };
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);

    if (typeof child === "string") {
      if (node.nodeValue !== child) node.nodeValue = child;
    } else if (child.props !== props) refresh(/** @type {Element} */ (node), props, child);
    drawn.set(identity, { node, props: typeof child === "string" ? props : child.props });
  }
  drawnIn.set(parent, drawn);
}

/**
 * A child is known by its key, or else by its place. Places that hold nothing count too, so one
 * that fills does not disturb those after it.
 * @param {View} view
 * @param {string} place
 * @param {Map<string, Tag | string>} found
 */
function identify(view, place, found) {
  if (Array.isArray(view)) {
    view.forEach((child, index) => {
      const key = child instanceof Object && "props" in child ? child.props.key : undefined;
      identify(child, `${place}/${key === undefined ? index : `#${key}`}`, found);
    });
  } else if (typeof view === "string" || typeof view === "number") {
    found.set(place, String(view));
  } else if (view) {
    found.set(`${place}<${view.name}>`, view);
  }
  return found;
}

/**
 * @param {Tag | string} child
 * @param {Element} parent
 */
function create(child, parent) {
  if (typeof child === "string") return document.createTextNode(child);
  return child.name === "svg" || parent.namespaceURI === SVG
    ? document.createElementNS(SVG, child.name)
    : document.createElement(child.name);
}

/**
 * @param {Element} element
 * @param {Props} before
 * @param {Tag} tag
 */
function refresh(element, before, { props, children }) {
  for (const name of Object.keys({ ...before, ...props })) {
    if (props[name] !== before[name]) setProp(element, name, props[name], before[name]);
  }
  render(element, children);
  // A select can only take its value once it has its options.
  if (element instanceof HTMLInputElement || element instanceof HTMLSelectElement) {
    setEntry(element, before, props);
  }
  props.rendered?.(element);
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {unknown} value
 * @param {unknown} before
 */
function setProp(element, name, value, before) {
  if (name === "key" || name === "rendered" || name === "checked") return;
  if (name === "value" && element instanceof HTMLInputElement) return;
  if (name.startsWith("on")) {
    Object.assign(element, { [name]: value });
  } else if (name === "vars") {
    // The content security policy forbids style attributes, but not the object model.
    const { style } = /** @type {HTMLElement} */ (element);
    const [vars, old] = [Object(value), Object(before)];
    for (const key of Object.keys({ ...old, ...vars })) {
      if (vars[key] !== old[key]) style.setProperty(`--${key}`, vars[key] ?? null);
    }
  } else if (name.startsWith("aria-") && typeof value === "boolean") {
    element.setAttribute(name, String(value));
  } else if (value === false || value === null || value === undefined) {
    element.removeAttribute(name);
  } else {
    element.setAttribute(name, value === true ? "" : String(value));
  }
}

/**
 * What the user is typing or choosing is not written over.
 * @param {HTMLInputElement | HTMLSelectElement} element
 * @param {Props} before
 * @param {Props} props
 */
function setEntry(element, before, props) {
  if ("checked" in props) Object.assign(element, { checked: Boolean(props.checked) });
  const isChoosing = element instanceof HTMLSelectElement && props.value === before.value;
  const isInUse = element === document.activeElement && (element.type === "text" || isChoosing);
  const value = String(props.value ?? "");
  if ("value" in props && !isInUse && element.value !== value) element.value = value;
}
