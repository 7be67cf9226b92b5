// The console creates all its elements here. No text is ever parsed as markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      element.addEventListener(name.slice('on'.length), value);
    } else if (value !== false && value !== null && value !== undefined) {
      element.setAttribute(name, value === true ? '' : `${value}`);
    }
  }

  fill(element, children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {...Child} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...nodesOf(children));
}

/**
 * Replaces an element's children. If one of them had the focus, the matching new control gets it.
 * @param {HTMLElement} element
 * @param {() => Child} render
 */
export function refill(element, render) {
  /** @param {Element} control */
  const identity = control =>
    control.getAttribute('href') ?? control.getAttribute('name') ?? control.ariaLabel ?? control.textContent;
  const { activeElement } = document;
  const focused = activeElement && element.contains(activeElement) ? identity(activeElement) : null;

  fill(element, render());
  if (focused !== null) {
    const controls = [...element.querySelectorAll('a, button, input, select, [tabindex]')]
      .filter(control => control instanceof HTMLElement);
    const replacement = controls.find(control => identity(control) === focused) ?? element.closest('main');
    replacement?.focus({ preventScroll: true });
  }
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodesOf(child) {
  if (Array.isArray(child)) {
    return child.flatMap(nodesOf);
  }

  if (child === false || child === null || child === undefined || child === '') {
    return [];
  }

  return [child instanceof Node ? child : `${child}`];
}
