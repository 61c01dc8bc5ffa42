// Draws a card as its family has described it: the plastic, the life cycle and what is on it.
import { element, lifeCycle, quiet, tries, typedById } from './dom.js';

const SVG = 'http://www.w3.org/2000/svg';
const MOST_AT_A_GLANCE = 6;
const LEAST_VISIBLE_SHARE = 0.02;

/** @param {string} name It is one of the symbols in page.html. */
function icon(name) {
  const drawing = document.createElementNS(SVG, 'svg');
  const symbol = document.createElementNS(SVG, 'use');
  symbol.setAttribute('href', `#icon-${name}`);
  drawing.setAttribute('aria-hidden', 'true');
  drawing.append(symbol);
  return drawing;
}

/**
 * Each text runs in its own direction.
 * @param {string} className
 * @param {string} text
 */
const line = (className, text) => element('div', { className }, element('bdi', {}, text));

/** @param {Picture} picture */
function plastic({ holder, kind, number, identity, issued }) {
  const className = issued ? 'plastic issued' : 'plastic';
  const chip = typedById('chip', HTMLTemplateElement).content.cloneNode(true);
  return element(
    'div',
    { className },
    line('holder', holder),
    line('kind', kind),
    chip,
    line('number', number),
    line('identity', identity),
  );
}

/** @param {PictureItem} item */
function itemRow(item) {
  const words = element('div', {}, element('b', {}, element('bdi', {}, item.label)));
  for (const detail of item.details)
    words.append(' ', element('bdi', { className: 'quiet' }, detail));
  if (item.tries) words.append(' ', quiet('tries: ', tries(item.tries.part, item.tries.whole)));
  if (item.filled) {
    // A few bytes are to be told from none.
    const { part, whole } = item.filled;
    const value = part === 0 ? 0 : Math.max(part, whole * LEAST_VISIBLE_SHARE);
    words.append(element('progress', { max: whole, value, ariaLabel: 'Filled' }));
  }
  const row = element('li', { className: item.state }, icon(item.icon), words);
  row.classList.toggle('changed', item.changed);
  return row;
}

/** @param {Picture['groups'][number]} group */
function groupList({ title, items }) {
  const isLong = items.length > MOST_AT_A_GLANCE;
  const heading = element('h2', {}, isLong ? `${title} (${items.length})` : title);
  const list = element('ul', {}, ...items.map(itemRow));
  return element('div', { className: isLong ? 'group long' : 'group' }, heading, list);
}

/** @param {Picture} picture */
export function cardFigure(picture) {
  const stages = lifeCycle(picture.stages, picture.stage);
  const groups = picture.groups.map(groupList);
  return element(
    'figure',
    { ariaLabel: picture.kind },
    plastic(picture),
    element('ol', { className: 'stages', ariaLabel: 'Life cycle' }, ...stages),
    element('div', { className: 'contents fits' }, element('div', {}, ...groups)),
  );
}
