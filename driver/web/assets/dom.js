// Whatever comes from a card goes into the page as a text node, never as markup.

export const byId = (id) => document.getElementById(id);

// A card may hold characters that would reorder the text around them.
function harmless(child) {
  if (typeof child !== 'string') return child;
  return child.replace(/[\u202A-\u202E\u2066-\u2069]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.map(harmless));
  return made;
}

export function fill(id, ...children) {
  byId(id).replaceChildren(...children.map(harmless));
}

export const quiet = (text) => element('span', { className: 'quiet' }, text);

export function facts(entries) {
  return element('dl', {}, ...entries.flatMap(([label, value]) => [element('dt', {}, label), element('dd', {}, value)]));
}

export function bytes(hex, isChanged = () => false) {
  const pairs = (hex.replace(/x{18,}/, 'xxxxxx……').match(/../g) ?? []).map((pair, i) => (isChanged(i, pair) ? element('mark', {}, pair) : pair));
  return element('span', { className: 'hex' }, ...pairs.flatMap((pair) => [pair, ' ']));
}

/** Replaces a row of buttons, and leaves the keyboard on the chosen one. */
export function showButtons(parent, buttons) {
  const hadFocus = parent.contains(document.activeElement);
  parent.replaceChildren(...buttons);
  const chosen = buttons.find((button) => button.ariaPressed === 'true');
  if (hadFocus) chosen?.focus();
  return chosen;
}

export function lifeCycle(card) {
  return card.life_cycle.map((stage) => element('li', stage === card.stage ? { ariaCurrent: 'step' } : {}, stage));
}

export function exchangeRow(exchange) {
  const fine = /^(9[01F]|61|920)/.test(exchange.answer.slice(-4)) || !exchange.command;
  return element('div', { className: 'exchange' },
    element('span', { className: 'what' }, element('time', {}, `${exchange.time} `), element('b', {}, exchange.name), ' ', quiet(exchange.file)),
    element('span', { className: 'bytes' }, bytes(exchange.command, (i) => exchange.changed.includes(i)),
      exchange.answer ? '→ ' : '', bytes(exchange.answer)),
    element('span', { className: `meaning ${fine ? 'good' : 'bad'}` }, exchange.meaning,
      exchange.kindness ? quiet(` · kindness: strict refuses it. ${exchange.kindness}`) : ''));
}
