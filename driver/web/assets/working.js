// The working view: files, counters, the script and the trace.
import { byId, bytes, element, exchangeRow, facts, fill, lifeCycle, quiet, showButtons } from './dom.js';
import { act, addToTrace, chosenBay, get, post, rack, update } from './rack.js';

const PLAY_MS = 250;

const shown = {
  slots: null,
  id: null,
  card: null,
  path: '3F00',
  before: new Map(), // For each file that the last change touched, what it was; null if it is new.
  script: null,
  line: null,
  outcome: null,
  rows: new WeakMap(),
  playing: null,
};

// Slots

export function chooseSlot(slot) {
  shown.playing = null;
  act(() => { if (rack.slots[slot]) rack.slot = slot; });
}

function showSlots() {
  const labels = rack.slots.map((bay, slot) => `${slot}  ${bay ? bay.name.split('/').pop() : '–'}${bay && !bay.in ? ' (out)' : ''}`);
  if (shown.slots === `${labels} ${rack.slot}`) return;
  shown.slots = `${labels} ${rack.slot}`;
  showButtons(byId('slots'), labels.map((label, slot) =>
    element('button', { disabled: !rack.slots[slot], ariaPressed: String(slot === rack.slot), onclick: () => chooseSlot(slot) }, label)));
  byId('eject').firstChild.data = chosenBay()?.in ? 'Eject ' : 'Insert ';
}

// The card

function showTree() {
  const buttons = shown.card.files.map((file) => {
    const ids = file.path.split('/');
    const chosen = file.path === shown.path;
    const button = element('button', { ariaPressed: String(chosen), tabIndex: chosen ? 0 : -1, onclick: () => chooseFile(file.path) },
      element('span', { className: 'hex' }, ids.at(-1)), ' ', file.name);
    button.classList.toggle('directory', file.structure === 'directory');
    button.classList.toggle('inactive', !file.active);
    button.classList.toggle('changed', shown.before.has(file.path));
    button.style.setProperty('--depth', ids.length - 1);
    return button;
  });
  const tree = byId('tree');
  const chosen = showButtons(tree, buttons);
  const top = chosen ? chosen.offsetTop - tree.offsetTop : 0;
  if (top < tree.scrollTop || top > tree.scrollTop + tree.clientHeight - 30) tree.scrollTop = top - tree.clientHeight / 2;
  if (buttons.length === 0) tree.append(quiet('This card has no files yet.'));
}

function rawRows(file) {
  if (file.content === null) return [['', quiet('Masked; --show-secrets shows it.')]];
  const old = shown.before.get(file.path)?.content;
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
  const file = shown.card.files.find((each) => each.path === shown.path);
  const settings = facts(!file || file.path === '3F00' ? Object.entries(shown.card.settings) : []);
  fill('file-title', file ? `${file.path} ${file.name}` : 'Card');
  if (!file) return fill('file', settings);
  const shape = file.size === undefined ? file.structure : `${file.structure}, ${file.size} bytes`;
  const access = Object.entries(file.access).map((pair) => pair.join(' '));
  fill('file', element('p', {}, quiet([shape, ...access].join(' · '))), facts(Object.entries(file.decoded)), facts(rawRows(file)), settings);
}

function showCodes() {
  const { codes, rights, powered } = shown.card;
  const tries = ({ tries_left: left, max_tries: most, enabled }) =>
    element('span', { className: left === 0 ? 'bad' : 'tries', role: 'img', ariaLabel: `${left} of ${most} tries left` },
      '●'.repeat(left) + '○'.repeat(Math.max(0, most - left)), enabled ? '' : quiet(' disabled'));
  const granted = rights.length > 0 ? element('b', { className: 'good' }, rights.join(', ')) : quiet(powered ? 'none' : 'none, no power');
  fill('codes', facts([['granted', granted], ...codes.map((code) => [code.name, tries(code)])]));
}

function chooseFile(path) {
  shown.path = path;
  showTree();
  showFile();
}

function showCard(card) {
  const old = new Map(shown.card?.files.map((file) => [file.path, file]));
  const changed = shown.card ? card.files.filter((file) => JSON.stringify(file) !== JSON.stringify(old.get(file.path))) : [];
  if (changed.length > 0) shown.before = new Map(changed.map((file) => [file.path, old.get(file.path) ?? null]));
  const isFirst = shown.card === null;
  shown.card = card;
  fill('life', ...lifeCycle(card));
  showCodes();
  if (!card.files.some((file) => file.path === shown.path)) shown.path = '3F00';
  if (isFirst || changed.length > 0 || old.size !== card.files.length) chooseFile(changed.at(-1)?.path ?? shown.path);
}

// The trace and the script

function rowFor(entry) {
  if (!shown.rows.has(entry)) shown.rows.set(entry, entry.said ? element('pre', {}, entry.said) : exchangeRow(entry));
  return shown.rows.get(entry);
}

function showTrace() {
  const panel = byId('trace');
  const rows = (rack.traces.get(rack.slot) ?? []).map(rowFor);
  if (panel.lastChild === (rows.at(-1) ?? null)) return;
  const follows = panel.scrollHeight - panel.scrollTop - panel.clientHeight < 40;
  panel.replaceChildren(...rows);
  if (follows) panel.scrollTop = panel.scrollHeight;
}

async function showScript({ script, line, progress }) {
  const panel = byId('script');
  if (shown.script !== script) {
    const lines = await get(`script/${rack.slot}`);
    const classOf = (text) => (text.startsWith('#=') ? 'quiet' : text.startsWith('#') ? 'comment' : '');
    panel.replaceChildren(...lines.map((text) => element('div', { className: classOf(text) }, text)));
    if (lines.length === 0) panel.append(quiet('Open a script, such as one that softcard script wrote.'));
    Object.assign(shown, { script, line: null });
  }
  if (line === 0 || progress.failure) shown.playing = null;
  for (const id of ['step', 'paragraph', 'play']) byId(id).ariaDisabled = String(line === 0 || progress.busy);
  for (const id of ['undo', 'rewind']) byId(id).ariaDisabled = String(!progress.begun);
  byId('play').firstChild.data = shown.playing ? 'Pause ' : 'Play ';
  const count = progress.total === 0 ? '' : line === 0 ? 'at its end' : `${progress.done} of ${progress.total} done`;
  fill('script-count', progress.busy ? 'a client is at work' : count);
  if (shown.line === line) return;
  shown.line = line;
  panel.querySelector('.next')?.classList.remove('next');
  const next = panel.children[line - 1];
  next?.classList.add('next');
  panel.scrollTop = next ? next.offsetTop - panel.offsetTop - panel.clientHeight / 2 : panel.scrollHeight;
}

export async function showWorking() {
  showSlots();
  const bay = chosenBay();
  if (bay?.id !== shown.id) {
    Object.assign(shown, { id: bay?.id, card: null, path: '3F00', before: new Map(), script: null, outcome: rack.outcome });
    for (const id of ['life', 'file', 'codes', 'script']) fill(id);
    fill('tree', quiet(bay ? 'This card is in another program.' : 'The reader is empty.'));
  }
  if (rack.outcome !== shown.outcome && rack.outcome?.said.length > 0) addToTrace(rack.slot, { said: rack.outcome.said.join('\n') });
  shown.outcome = rack.outcome;
  showTrace();
  if (bay) await showScript(bay);
  if (rack.card && rack.card !== shown.card) showCard(rack.card);
}

// Controls

async function play() {
  const mine = Symbol('playing');
  shown.playing = mine;
  while (shown.playing === mine && !byId('working').hidden && await act(() => post('step'))) {
    await new Promise((resume) => { setTimeout(resume, PLAY_MS); });
  }
  if (shown.playing === mine) shown.playing = null;
}

for (const [id, verb] of Object.entries({ step: 'step', paragraph: 'forward', undo: 'back', rewind: 'rewind' })) {
  byId(id).onclick = () => { shown.playing = null; act(() => post(verb)); };
}
byId('eject').onclick = () => act(() => post(chosenBay()?.in ? 'eject' : 'insert'));
byId('play').onclick = () => { if (shown.playing) shown.playing = null; else play(); };
byId('open').onclick = () => byId('script-file').click();
byId('script-file').onchange = async ({ target }) => {
  const content = await target.files[0]?.arrayBuffer();
  target.value = '';
  if (content) act(() => post('script', content));
};
byId('send').onsubmit = (event) => {
  event.preventDefault();
  const line = byId('apdu').value;
  byId('apdu').select();
  act(async () => {
    const said = await post('send', line);
    await update();
    if (said) addToTrace(rack.slot, { said });
  });
};
byId('tree').onkeydown = (event) => {
  const next = { ArrowDown: event.target.nextSibling, ArrowUp: event.target.previousSibling }[event.key];
  if (!next) return;
  event.preventDefault();
  next.click();
};
