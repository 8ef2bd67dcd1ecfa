// Finds, makes and updates elements, for scripts of every layer.

/**
 * An element as plain data. The server writes the same form (app/results/nodes.py).
 * @typedef {[tag: string, attributes: Record<string, any>, content?: string | VirtualNode[]]}
 *   VirtualNode
 */
/** @typedef {{element: Element, node: VirtualNode}} RenderedChild */

export const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * The tags that decide their own namespace. Any other has its parent's.
 * @type {Record<string, string | undefined>}
 */
const NAMESPACES = {
  svg: SVG_NAMESPACE,
  math: "http://www.w3.org/1998/Math/MathML",
  div: "http://www.w3.org/1999/xhtml",
};
/** How long a saved file's object URL stays valid, so that the browser has time to read it. */
const REVOKE_URL_AFTER_MS = 60000;

/**
 * What `render` last put in each element. It cannot be read back from the page, because a
 * browser's translation rewrites text nodes.
 * @type {WeakMap<Element, string | RenderedChild[]>}
 */
const renderedContent = new WeakMap();

/**
 * Returns the element with this id, and throws if there is none.
 * @param {string} id
 */
export function byId(id) {
  const element = document.getElementById(id);
  if (!element) {
    throw new Error(`The page has no #${id}.`);
  }
  return element;
}

/**
 * @param {string} selector
 * @returns {HTMLElement[]}
 */
export function queryAll(selector) {
  return Array.from(document.querySelectorAll(selector));
}

/**
 * Returns the event's target or its nearest ancestor that matches the selector.
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
export function closestTarget(event, selector) {
  return event.target instanceof Element ? event.target.closest(selector) : null;
}

/**
 * Resolves once the page has an element with this id.
 * @param {string} id
 * @returns {Promise<void>}
 */
export function waitForElement(id) {
  return new Promise((resolve) => {
    const observer = new MutationObserver(check);
    function check() {
      if (document.getElementById(id)) {
        observer.disconnect();
        resolve();
      }
    }
    observer.observe(document.body, { childList: true, subtree: true });
    check();
  });
}

/**
 * Runs the action once the browser has drawn what Dash is about to render.
 * @param {() => void} action
 */
export function afterNextPaint(action) {
  requestAnimationFrame(() => setTimeout(action));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function createElement(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * Puts elements into a parent, in this order. One that is there already and holds the focus is left
 * where it is, as moving it would end a drag or commit half-typed text.
 * @param {Element} parent
 * @param {Element[]} children
 * @param {{before: Element | null}} options The element that follows them, or null for the end.
 */
export function arrangeChildren(parent, children, { before }) {
  let next = before;
  for (const child of [...children].reverse()) {
    const mayStay = child.nextSibling === next || child.contains(document.activeElement);
    if (child.parentNode !== parent || !mayStay) {
      parent.insertBefore(child, next);
    }
    next = child;
  }
}

/**
 * Hands a file to the browser, which saves it or asks where to.
 * @param {string} name
 * @param {Blob} content
 */
export function saveFile(name, content) {
  const url = URL.createObjectURL(content);
  createElement("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), REVOKE_URL_AFTER_MS);
}

/**
 * Selects an element's text, and copies it to the clipboard. It tries the older command first, as
 * the Clipboard API exists only on HTTPS and localhost, and a classroom's server may be neither.
 * @param {HTMLElement} element
 * @param {string} text The element's text.
 */
export async function selectAndCopy(element, text) {
  getSelection()?.selectAllChildren(element);
  const isCopied = document.execCommand("copy");
  if (!isCopied) {
    await navigator.clipboard.writeText(text);
  }
}

/**
 * Fetches styles and modules in parallel, and resolves once the styles apply. If one fails to
 * arrive, boot.js reloads the page.
 * @param {string[]} urls
 */
export async function loadFiles(urls) {
  const stylesLoaded = [];
  for (const href of urls) {
    const isStyle = href.endsWith(".css");
    const link = createElement("link", { href, rel: isStyle ? "stylesheet" : "modulepreload" });
    if (isStyle) {
      stylesLoaded.push(new Promise((resolve) => link.addEventListener("load", resolve)));
    }
    document.head.append(link);
  }
  await Promise.all(stylesLoaded);
}

/** The drags that are under way. @type {Set<AbortController>} */
const drags = new Set();

/**
 * Sends all of a pointer's events to the element, until the pointer is released.
 * @param {HTMLElement} element
 * @param {PointerEvent} pointerDown
 * @returns {AbortSignal} It aborts at the release, and so removes the listeners of a drag.
 */
export function capturePointer(element, pointerDown) {
  const drag = new AbortController();
  element.setPointerCapture(pointerDown.pointerId);
  element.addEventListener("lostpointercapture", () => drag.abort(), { once: true });
  drags.add(drag);
  drag.signal.addEventListener("abort", () => drags.delete(drag));
  return drag.signal;
}

/** Ends every drag, as if its pointer had been released. */
export function endDrags() {
  for (const drag of drags) {
    drag.abort();
  }
}

/**
 * Gives an element this content. Like any virtual DOM, it compares that with the last content and
 * touches only what differs. Text is never read as markup.
 * @param {Element} parent
 * @param {string | VirtualNode[]} content
 */
export function render(parent, content) {
  if (typeof content !== "string") {
    renderChildren(parent, content);
  } else if (content !== renderedContent.get(parent)) {
    parent.textContent = content;
    renderedContent.set(parent, content);
  }
}

/**
 * @param {Element} parent
 * @param {VirtualNode[]} nodes
 */
function renderChildren(parent, nodes) {
  let oldChildren = renderedContent.get(parent);
  if (
    !Array.isArray(oldChildren) ||
    oldChildren.some((child) => child.element.parentNode !== parent)
  ) {
    parent.replaceChildren();
    oldChildren = [];
  }
  for (const surplus of oldChildren.slice(nodes.length)) {
    surplus.element.remove();
  }
  const children = nodes.map((node, index) => ({
    element: renderChild(parent, node, oldChildren[index]),
    node,
  }));
  renderedContent.set(parent, children);
}

/**
 * Returns the node's element, which is the old one if that has the same tag.
 * @param {Element} parent
 * @param {VirtualNode} node
 * @param {RenderedChild | undefined} old
 */
function renderChild(parent, node, old) {
  if (node === old?.node) {
    return old.element;
  }
  const [tag, attributes, content = ""] = node;
  if (old) {
    const [oldTag, oldAttributes] = old.node;
    if (tag === oldTag) {
      updateAttributes(old.element, oldAttributes, attributes);
      render(old.element, content);
      return old.element;
    }
  }
  const namespace = NAMESPACES[tag] ?? parent.namespaceURI;
  const element = document.createElementNS(namespace, tag);
  updateAttributes(element, {}, attributes);
  render(element, content);
  if (old) {
    old.element.replaceWith(element);
  } else {
    parent.append(element);
  }
  return element;
}

/**
 * @param {Element} element
 * @param {Record<string, any>} before
 * @param {Record<string, any>} after
 */
function updateAttributes(element, before, after) {
  for (const name in before) {
    if (!(name in after)) {
      element.removeAttribute(name);
    }
  }
  for (const name in after) {
    if (after[name] === before[name]) {
      continue;
    }
    element.setAttribute(name, after[name]);
    // Once the user has typed in a field, it shows its property and no longer its attribute.
    if (name === "value" && element instanceof HTMLInputElement) {
      element.value = after[name];
    }
  }
}
