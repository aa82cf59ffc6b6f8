// Building and updating elements. A string always becomes a text node, never markup.

/** @typedef {Node | string | number | false | null | undefined | Children} Child */
/** @typedef {Child[]} Children */
/** @typedef {Record<string, string | number | boolean | null | undefined | unknown[] | ((event: any) => unknown)>} Props */

/** The handlers that `patch` carries over. */
const HANDLERS = /** @type {const} */ (['onclick', 'onkeydown']);

/**
 * @param {Child} child
 * @returns {Node[]}
 */
function nodes(child) {
  if (Array.isArray(child)) return child.flatMap(nodes);
  if (child === false || child == null) return [];
  return [child instanceof Node ? child : document.createTextNode(String(child))];
}

/**
 * @template {HTMLElement | SVGElement} T
 * @param {T} element
 * @param {Props} props
 * @param {Children} children
 */
function fill(element, props, children) {
  for (const [name, value] of Object.entries(props)) {
    if (value == null || value === false) continue;
    if (typeof value === 'function') Object.assign(element, { [name]: value });
    // The content security policy refuses the attribute, but not the property.
    else if (name === 'style') element.style.cssText = String(value);
    else if (Array.isArray(value)) element.setAttribute(name, value.filter(Boolean).join(' '));
    else element.setAttribute(name, value === true ? '' : String(value));
  }
  for (const node of nodes(children)) element.append(node);
  return element;
}

/**
 * An HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Props} [props]
 * @param {Children} children
 */
export const h = (tag, props = {}, ...children) => fill(document.createElement(tag), props, children);

/**
 * An SVG element.
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Props} [props]
 * @param {Children} children
 */
export const svg = (tag, props = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), props, children);

/**
 * Replaces what `parent` holds.
 * @param {Element} parent
 * @param {Children} children
 */
export const show = (parent, ...children) => parent.replaceChildren(...nodes(children));

/**
 * Makes `parent` look like `children` while keeping its elements, so that focus stays and tokens glide.
 * An element whose `data-key` differs is replaced. Not for inputs, whose values are not attributes.
 * @param {Element} parent
 * @param {Children} children
 */
export function patch(parent, ...children) {
  const wanted = nodes(children);
  while (parent.childNodes.length > wanted.length) parent.lastChild?.remove();
  const present = [...parent.childNodes];
  wanted.forEach((node, index) => {
    const old = present[index];
    if (!old) parent.append(node);
    else if (old instanceof Text && node instanceof Text) old.data = node.data;
    else if (isElement(old) && isElement(node) && alike(old, node)) update(old, node);
    else old.replaceWith(node);
  });
}

/**
 * @param {Node} node
 * @returns {node is HTMLElement | SVGElement}
 */
const isElement = (node) => node instanceof HTMLElement || node instanceof SVGElement;

/** @type {(a: HTMLElement | SVGElement, b: HTMLElement | SVGElement) => boolean} */
const alike = (a, b) => a.tagName === b.tagName && a.dataset.key === b.dataset.key;

/** @type {(old: HTMLElement | SVGElement, fresh: HTMLElement | SVGElement) => void} */
function update(old, fresh) {
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) === value) continue;
    if (name === 'style') old.style.cssText = value;
    else old.setAttribute(name, value);
  }
  for (const name of HANDLERS) Object.assign(old, { [name]: fresh[name] });
  patch(old, [...fresh.childNodes]);
}

/** @param {string} id An element that index.html has. */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));
