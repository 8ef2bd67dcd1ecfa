// Writing to the page. A browser's translation rewrites text nodes, so what was written is
// remembered here, and never read back.

/** @typedef {[tag: string, attributes: Record<string, any>, content?: string | VirtualNode[]]} VirtualNode */

const SVG = "http://www.w3.org/2000/svg";
/** @type {WeakMap<Element, string | {element: Element, node: VirtualNode}[]>} */
const written = new WeakMap();

/** @param {string} id */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) throw new Error(`The page has no #${id}.`);
  return element;
}

/** @param {string} selector @returns {HTMLElement[]} */
export const queryAll = (selector) => Array.from(document.querySelectorAll(selector));

/** @param {Event} event @param {string} selector @returns {HTMLElement | null} */
export const closestTarget = ({ target }, selector) =>
  target instanceof Element ? target.closest(selector) : null;

/** @param {string} id @returns {Promise<void>} */
export function waitForElement(id) {
  return new Promise((resolve) => {
    const look = () => document.getElementById(id) && (observer.disconnect(), resolve());
    const observer = new MutationObserver(look);
    observer.observe(document.body, { childList: true, subtree: true });
    look();
  });
}

/**
 * Gives an element this content, and touches only what differs. Text is never read as markup.
 * @param {Element} parent @param {string | VirtualNode[]} content
 */
export function render(parent, content) {
  let before = written.get(parent);
  if (typeof content === "string") {
    if (content !== before) parent.textContent = content;
    written.set(parent, content);
    return;
  }
  if (typeof before !== "object" || before.some(({ element }) => element.parentNode !== parent)) {
    parent.replaceChildren();
    before = [];
  }
  for (const { element } of before.slice(content.length)) element.remove();
  const children = content.map((node, i) => ({ element: updated(parent, node, before[i]), node }));
  written.set(parent, children);
}

/** @param {Element} parent @param {VirtualNode} node @param {{element: Element, node: VirtualNode}} [old] */
function updated(parent, node, old) {
  if (node === old?.node) return old.element;
  const [tag, attributes, content = ""] = node;
  const reused = old?.node[0] === tag;
  const space = tag === "svg" ? SVG : parent.namespaceURI;
  const element = reused ? old.element : document.createElementNS(space, tag);
  const had = reused ? old.node[1] : {};
  for (const name in had) if (!(name in attributes)) element.removeAttribute(name);
  for (const name in attributes) {
    if (attributes[name] === had[name]) continue;
    element.setAttribute(name, attributes[name]);
    if (name === "value") Object.assign(element, { value: attributes[name] }); // or typing outranks it
  }
  render(element, content);
  if (!old) parent.append(element);
  else if (!reused) old.element.replaceWith(element);
  return element;
}
