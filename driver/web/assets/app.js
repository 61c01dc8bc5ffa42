// Whatever comes from a card goes into the page as a text node, never as markup.

const POLL_MS = 200;
const PLAY_MS = 250;
const KEPT_ROWS = 500;

const byId = (id) => document.getElementById(id);

const view = {
  slots: [],
  slot: null,
  count: 0,
  card: null,
  path: '3F00',
  before: new Map(), // For each file that the last change touched, what it was; null if it is new.
  stale: true,
  script: null, // Which script is shown.
  line: null,
  playing: false,
};

// A card may hold characters that would reorder the text around them.
function harmless(child) {
  if (typeof child !== 'string') return child;
  return child.replace(/[\u202A-\u202E\u2066-\u2069]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.map(harmless));
  return made;
}

const quiet = (text) => element('span', { className: 'quiet' }, text);
const chosenBay = () => view.slots[view.slot];

function facts(entries) {
  return element('dl', {}, ...entries.flatMap(([label, value]) => [element('dt', {}, label), element('dd', {}, value)]));
}

function bytes(hex, isChanged = () => false) {
  const pairs = (hex.replace(/x{18,}/, 'xxxxxx……').match(/../g) ?? []).map((pair, i) => (isChanged(i, pair) ? element('mark', {}, pair) : pair));
  return element('span', { className: 'hex' }, ...pairs.flatMap((pair) => [pair, ' ']));
}

/** Replaces a row of buttons, and leaves the keyboard on the chosen one. */
function showButtons(parent, buttons) {
  const hadFocus = parent.contains(document.activeElement);
  parent.replaceChildren(...buttons);
  const chosen = buttons.find((button) => button.ariaPressed === 'true');
  if (hadFocus) chosen?.focus();
  return chosen;
}

// Slots

function showSlots() {
  showButtons(byId('slots'), view.slots.map((bay, slot) =>
    element('button', { disabled: !bay, ariaPressed: String(slot === view.slot), onclick: () => chooseSlot(slot) },
      `${slot}  ${bay ? bay.name.split('/').pop() : '–'}${bay && !bay.in ? ' (out)' : ''}`)));
  byId('eject').textContent = chosenBay()?.in ? 'Eject' : 'Insert';
}

function chooseSlot(slot) {
  if (!view.slots[slot]) return;
  Object.assign(view, { slot, card: null, path: '3F00', before: new Map(), stale: true, script: null, playing: false });
  showSlots();
  refresh();
}

// The card

function showTree() {
  const buttons = view.card.files.map((file) => {
    const ids = file.path.split('/');
    const chosen = file.path === view.path;
    const button = element('button', { ariaPressed: String(chosen), tabIndex: chosen ? 0 : -1, onclick: () => chooseFile(file.path) },
      element('span', { className: 'hex' }, ids.at(-1)), ' ', file.name);
    button.classList.toggle('directory', file.structure === 'directory');
    button.classList.toggle('inactive', !file.active);
    button.classList.toggle('changed', view.before.has(file.path));
    button.style.setProperty('--depth', ids.length - 1);
    return button;
  });
  showButtons(byId('tree'), buttons)?.scrollIntoView({ block: 'nearest' });
  if (buttons.length === 0) byId('tree').append(quiet('This card has no files yet.'));
}

function rawRows(file) {
  if (file.content === null) return [['', quiet('Masked; --show-secrets shows it.')]];
  const old = view.before.get(file.path)?.content;
  const size = file.record_length ?? 16;
  const rows = [];
  for (let at = 0; 2 * at < (file.content ?? '').length; at += size) {
    const label = file.record_length ? String(at / size + 1) : at.toString(16).toUpperCase().padStart(4, '0');
    const isChanged = (i, pair) => old != null && old.slice(2 * (at + i), 2 * (at + i + 1)) !== pair;
    rows.push([label, bytes(file.content.slice(2 * at, 2 * (at + size)), isChanged)]);
  }
  return rows;
}

function showFile() {
  const file = view.card.files.find((each) => each.path === view.path);
  byId('file-title').textContent = file ? harmless(`${file.path} ${file.name}`) : 'Card';
  if (!file) return byId('file').replaceChildren(facts(Object.entries(view.card.settings)));
  const shape = file.size === undefined ? file.structure : `${file.structure}, ${file.size} bytes`;
  const access = Object.entries(file.access).map((pair) => pair.join(' '));
  byId('file').replaceChildren(element('p', {}, quiet([shape, ...access].join(' · '))),
    facts(Object.entries(file.decoded)), facts(rawRows(file)));
}

function showCodes() {
  const { codes, rights, powered } = view.card;
  const tries = ({ tries_left: left, max_tries: most, enabled }) =>
    element('span', { className: left === 0 ? 'bad' : 'tries', role: 'img', ariaLabel: `${left} of ${most} tries left` },
      '●'.repeat(left) + '○'.repeat(Math.max(0, most - left)), enabled ? '' : quiet(' disabled'));
  const granted = rights.length > 0 ? element('b', { className: 'good' }, rights.join(', ')) : quiet(powered ? 'none' : 'none, no power');
  byId('codes').replaceChildren(facts([['granted', granted], ...codes.map((code) => [code.name, tries(code)])]));
}

function chooseFile(path) {
  view.path = path;
  showTree();
  showFile();
}

function showCard(card) {
  const old = new Map(view.card?.files.map((file) => [file.path, file]));
  const changed = view.card ? card.files.filter((file) => JSON.stringify(file) !== JSON.stringify(old.get(file.path))) : [];
  if (changed.length > 0) view.before = new Map(changed.map((file) => [file.path, old.get(file.path) ?? null]));
  view.card = card;
  byId('life').replaceChildren(...card.life_cycle.map((stage) =>
    element('li', stage === card.stage ? { ariaCurrent: 'step' } : {}, stage)));
  showCodes();
  chooseFile(changed.at(-1)?.path ?? view.path);
}

// The trace and the script

function showExchanges(exchanges) {
  const panel = byId('trace-view');
  const follows = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 40;
  for (const exchange of exchanges) {
    const fine = /^(90|9F|61|920)/.test(exchange.answer.slice(-4)) || !exchange.command;
    byId('trace').append(element('tr', {},
      element('td', {}, quiet(`${exchange.time} · ${exchange.slot}`)),
      element('td', {}, element('b', {}, exchange.name), ' ', quiet(exchange.file)),
      element('td', { className: 'bytes' }, bytes(exchange.command, (i) => exchange.changed.includes(i)),
        exchange.answer ? '→ ' : '', bytes(exchange.answer)),
      element('td', { className: fine ? 'good' : 'bad' }, exchange.meaning,
        exchange.kindness ? quiet(` · kindness: strict refuses it. ${exchange.kindness}`) : '')));
  }
  while (byId('trace').childElementCount > KEPT_ROWS) byId('trace').firstChild.remove();
  if (follows) panel.scrollTop = panel.scrollHeight;
}

async function showScript(bay) {
  const panel = byId('script');
  if (view.script !== bay.script) {
    const lines = await get(`script/${view.slot}`);
    const classOf = (line) => (line.startsWith('#=') ? 'quiet' : line.startsWith('#') ? 'comment' : '');
    panel.replaceChildren(...lines.map((line) => element('div', { className: classOf(line) }, line)));
    if (lines.length === 0) panel.append(quiet('Open a script, such as one that softcard script wrote.'));
    Object.assign(view, { script: bay.script, line: null });
  }
  if (bay.line === 0) view.playing = false;
  byId('step').disabled = byId('play').disabled = bay.line === 0;
  byId('play').firstChild.data = view.playing ? 'Pause ' : 'Play ';
  if (view.line === bay.line) return;
  view.line = bay.line;
  panel.querySelector('.next')?.classList.remove('next');
  const next = panel.children[bay.line - 1];
  next?.classList.add('next');
  if (next) panel.scrollTop = next.offsetTop - panel.offsetTop - panel.clientHeight / 2;
}

// Talking to softcard. One thing at a time, so that answers arrive in order.

let queue = Promise.resolve();

function inTurn(work) {
  queue = queue.then(work).catch((failure) => {
    view.playing = false;
    byId('message').textContent = failure instanceof TypeError ? 'softcard has ended.' : failure.message;
  });
  return queue;
}

async function request(path, options) {
  const reply = await fetch(path, options);
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

const get = async (path) => (await request(path)).json();

async function update() {
  const state = await get(`state/${view.count}`);
  const slotsChanged = JSON.stringify(state.slots) !== JSON.stringify(view.slots);
  Object.assign(view, { slots: state.slots, count: state.count });
  view.slot ??= state.slots.findIndex(Boolean);
  if (slotsChanged) showSlots();
  showExchanges(state.trace);
  if (!chosenBay()) return;
  await showScript(chosenBay());
  view.stale ||= state.trace.some((exchange) => exchange.slot === view.slot);
  if (!view.stale) return;
  const slot = view.slot;
  const card = await get(`card/${slot}`);
  if (!card || slot !== view.slot) return;
  view.stale = false;
  showCard(card);
}

const refresh = () => inTurn(update);

function act(action, body = '') {
  const slot = view.slot;
  inTurn(async () => {
    await request(`${action}/${slot}`, { method: 'POST', body });
    byId('message').textContent = '';
  });
  return refresh();
}

async function poll() {
  await (view.playing ? act('step') : refresh());
  setTimeout(poll, view.playing ? PLAY_MS : POLL_MS);
}

// Controls

async function textOf(file) {
  const content = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xFF: 'utf-16le', 0xFE: 'utf-16be' }[content[0]] ?? 'utf-8';
  return new TextDecoder(encoding).decode(content).replace(/\r\n?/g, '\n');
}

byId('eject').onclick = () => act(chosenBay()?.in ? 'eject' : 'insert');
byId('step').onclick = () => act('step');
byId('play').onclick = () => { view.playing = !view.playing; };
byId('rewind').onclick = () => act('rewind');
byId('open').onclick = () => byId('script-file').click();
byId('script-file').onchange = async ({ target }) => {
  if (target.files.length > 0) act('script', await textOf(target.files[0]));
  target.value = '';
};
byId('theme').onclick = () => document.documentElement.classList.toggle('dark');
byId('send').onsubmit = (event) => {
  event.preventDefault();
  act('send', byId('apdu').value);
  byId('apdu').select();
};
byId('tree').onkeydown = (event) => {
  const next = { ArrowDown: event.target.nextSibling, ArrowUp: event.target.previousSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.click();
};
document.onkeydown = (event) => {
  if (event.target === byId('apdu') || event.ctrlKey || event.metaKey || event.altKey) return;
  if (/^\d$/.test(event.key)) chooseSlot(Number(event.key));
  document.querySelector(`[aria-keyshortcuts="${CSS.escape(event.key.toLowerCase())}"]`)?.click();
};

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
poll();
