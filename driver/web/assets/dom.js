// Whatever comes from a card goes into the page as a text node, never as markup.

/**
 * @template {Element} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typedById(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page lacks its element ${id}.`);
  return found;
}

/** @param {string} id */
export const byId = (id) => typedById(id, HTMLElement);

// A card may hold characters that would reorder the text around them.
const DIRECTION_MARKS = /[\u202A-\u202E\u2066-\u2069]/g;

/** @param {string} mark */
const escaped = (mark) => `\\u${mark.charCodeAt(0).toString(16).toUpperCase()}`;

/** @param {Child} child */
function harmless(child) {
  return typeof child === 'string' ? child.replace(DIRECTION_MARKS, escaped) : child;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...Child} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.map(harmless));
  return made;
}

/**
 * A list of any length will do, which would not fit into a call's arguments.
 * @param {string} id
 * @param {Child[]} children
 */
export function fill(id, children = []) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(harmless(child));
  byId(id).replaceChildren(fragment);
}

/**
 * Leaves a text alone that is the same, so that a screen reader does not say it again.
 * @param {string} id
 * @param {string} text
 */
export function setText(id, text) {
  if (byId(id).textContent !== harmless(text)) fill(id, [text]);
}

/**
 * Such a button keeps the focus and its place for the Tab key.
 * @param {string} id
 * @param {boolean} isEnabled
 */
export function enable(id, isEnabled) {
  byId(id).ariaDisabled = String(!isEnabled);
}

/**
 * @param {string} id
 * @param {() => unknown} action
 */
export function onClick(id, action) {
  byId(id).addEventListener('click', () => action());
}

/** @param {...Child} children */
export const quiet = (...children) => element('span', { className: 'quiet' }, ...children);

// Words that are written from right to left, up to a number or a Latin word that is listed after them.
const RIGHT_TO_LEFT = '[\\u0590-\\u08FF\\uFB1D-\\uFDFF\\uFE70-\\uFEFC]';
const BETWEEN_SUCH_WORDS = '(?:(?!, [\\d*#])[^A-Za-z+\\n])*';
const RIGHT_TO_LEFT_RUN = new RegExp(
  `(${RIGHT_TO_LEFT}(?:${BETWEEN_SUCH_WORDS}${RIGHT_TO_LEFT})?)`,
);

/**
 * Keeps an Arabic or a Hebrew name from turning the number beside it around.
 * @param {string} text
 * @returns {Child[]}
 */
export function mixedText(text) {
  const pieces = text.split(RIGHT_TO_LEFT_RUN);
  return pieces.map((piece, i) => (i % 2 === 1 ? element('bdi', {}, piece) : piece));
}

/**
 * A sentence runs as most of its letters do, even if it starts with a word such as PIN.
 * @param {string} text
 */
export function directionOf(text) {
  const letters = text.match(/\p{L}/gu) ?? [];
  const rightToLeft = text.match(new RegExp(RIGHT_TO_LEFT, 'g')) ?? [];
  return rightToLeft.length > letters.length / 2 ? 'rtl' : 'ltr';
}

/** @param {string} text */
export const sentenceOf = (text) => element('bdi', { dir: directionOf(text) }, text);

/** @param {[string, Child][]} entries */
export function facts(entries) {
  const list = element('dl', {});
  for (const [label, value] of entries) {
    const children = typeof value === 'string' ? mixedText(value) : [value];
    list.append(element('dt', {}, label), element('dd', {}, ...children));
  }
  return list;
}

/**
 * @param {string[]} stages
 * @param {string} current
 */
export function lifeCycle(stages, current) {
  return stages.map((stage) =>
    element('li', stage === current ? { ariaCurrent: 'step' } : {}, stage),
  );
}

/**
 * @param {number} left
 * @param {number} most
 */
export function tries(left, most) {
  const maxDots = 15;
  const words = `${left} of ${most} tries left`;
  const className = left === 0 ? 'tries bad' : 'tries';
  if (most > maxDots) return element('span', { className }, words);
  const dots = '●'.repeat(left) + '○'.repeat(Math.max(0, most - left));
  return element('span', { className, role: 'img', ariaLabel: words, title: words }, dots);
}

/**
 * Replaces a row of buttons, and leaves the keyboard on the chosen one, which it gives.
 * @param {string} id
 * @param {HTMLButtonElement[]} buttons
 */
export function showButtons(id, buttons) {
  const hadFocus = byId(id).contains(document.activeElement);
  fill(id, buttons);
  const chosen = buttons.find((button) => button.ariaPressed === 'true');
  if (hadFocus) chosen?.focus();
  return chosen;
}

/**
 * Scrolls only this panel, and only if the element is not in sight.
 * @param {string} id
 * @param {Element | null | undefined} inner
 */
export function scrollTo(id, inner) {
  if (!inner) return;
  const frame = byId(id).getBoundingClientRect();
  const { top, bottom } = inner.getBoundingClientRect();
  if (top < frame.top || bottom > frame.bottom)
    byId(id).scrollTop += top - frame.top - frame.height / 3;
}

/** Gives a function that tells whether its arguments differ from those of its last call. */
export function changeDetector() {
  /** @type {unknown[] | null} */
  let last = null;
  /** @param {unknown[]} values */
  return (...values) => {
    const isSame = last !== null && values.every((value, i) => value === last?.[i]);
    last = values;
    return !isSame;
  };
}
