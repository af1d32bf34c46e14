// Elements are built from nodes and strings, never from markup, so catalogue
// text is always shown as text.

// h makes an element from "tag.class.class", attributes and children. An
// attribute named on… is a listener; false and null are left out.
export function h(name, attributes = {}, ...children) {
  const [tag, ...classes] = name.split('.');
  const element = document.createElement(tag);
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith('on')) element.addEventListener(key.slice(2), value);
    else if (key === 'class') classes.push(...[value].flat().filter(Boolean));
    else if (key.startsWith('aria-') && value != null) element.setAttribute(key, value);
    else if (value !== false && value != null) element.setAttribute(key, value === true ? '' : value);
  }
  element.classList.add(...classes);
  element.append(...present(children));
  return element;
}

const present = children => children.flat(Infinity).filter(Boolean);

// fill replaces an element's children. The keyboard stays on the control that
// has the same data-key as the one that it was on.
export function fill(element, ...children) {
  const key = element.contains(document.activeElement) && document.activeElement.dataset.key;
  element.replaceChildren(...present(children));
  if (key) element.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({preventScroll: true});
  return element;
}

// breakable lets a long field name wrap after its stops.
export const breakable = (name = '') => name.split(/(?<=\.)/).map(piece => [piece, h('wbr')]);

export function button(label, onclick, attributes = {}) {
  return h('button.button', {type: 'button', onclick, ...attributes}, label);
}

export function iconButton(name, label, onclick, attributes = {}) {
  return h('button.button.square', {type: 'button', title: label, 'aria-label': label, 'data-key': name, onclick, ...attributes}, icon(name));
}

// select makes a menu of [value, label] options.
export function select(options, chosen, onchoose, attributes = {}) {
  return h('select', {onchange: event => onchoose(event.target.value), ...attributes},
    options.map(([value, label]) => h('option', {value, selected: String(value) === String(chosen)}, label)));
}

// arrowKeys moves among a container's items with the arrow keys, so that a
// long list need be only one stop for the Tab key.
export function arrowKeys(container, selector, onmove) {
  container.addEventListener('keydown', event => {
    const items = [...container.querySelectorAll(selector)];
    const at = items.indexOf(event.target);
    const to = {ArrowDown: at + 1, ArrowRight: at + 1, ArrowUp: at - 1, ArrowLeft: at - 1, Home: 0, End: items.length - 1}[event.key];
    if (at < 0 || !items[to] || event.altKey) return;
    event.preventDefault();
    items[to].focus();
    onmove?.(items[to]);
  });
  return container;
}

// tabStop makes one item of such a container the stop: the chosen one, or the first.
export function tabStop(container, selector, chosen) {
  const stop = container.querySelector(selector + chosen) ?? container.querySelector(selector);
  for (const item of container.querySelectorAll(selector)) item.tabIndex = item === stop ? 0 : -1;
}

const circle = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18';
const shapes = {
  previous: 'm15 6-6 6 6 6', next: 'm9 6 6 6-6 6', open: 'm6 9 6 6 6-6',
  up: 'M12 19V5m-6 6 6-6 6 6', down: 'M12 5v14m-6-6 6 6 6-6',
  add: 'M12 5v14M5 12h14', close: 'M6 6l12 12M18 6 6 18', list: 'M4 6h16M4 12h16M4 18h16',
  copy: 'M9 9h11v11H9zM5 15H4V4h11v1', remove: 'M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13',
  off: `${circle}M6 6l12 12`, undo: 'M9 14 4 9l5-5M4 9h10a6 6 0 0 1 0 12h-3', redo: 'm15 14 5-5-5-5M20 9H10a6 6 0 0 0 0 12h3',
  download: 'M12 4v11m-5-5 5 5 5-5M5 20h14', upload: 'M12 16V5m-5 5 5-5 5 5M5 20h14',
  edit: 'M4 20l1-5L16 4l4 4L9 19zM14 6l4 4', done: 'm5 12 5 5 9-10',
  info: `${circle}M12 11v5M12 8v.01`, warning: 'M12 4 2.5 20h19zM12 10v4M12 17v.01', error: `${circle}M9 9l6 6M15 9l-6 6`,
};

export function icon(name) {
  const [svg, path] = ['svg', 'path'].map(tag => document.createElementNS('http://www.w3.org/2000/svg', tag));
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('aria-hidden', 'true');
  svg.classList.add('icon', `icon-${name}`);
  path.setAttribute('d', shapes[name]);
  svg.append(path);
  return svg;
}
