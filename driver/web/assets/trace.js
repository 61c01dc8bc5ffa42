// The working view's panel of exchanges, with the line for a command.
import { byId, changeDetector, element, fill, mixedText, onClick, typedById } from './dom.js';
import { exchangeRow } from './exchanges.js';
import { chosenCardKey, chosenSlot, commandForSlot, keepSlot, model } from './model.js';

const FOLLOW_MARGIN = 30; // The trace follows while it is this many pixels from its end.

const panel = byId('trace');
const commandLine = typedById('apdu', HTMLInputElement);
const isOtherCard = changeDetector();
const hasNewEntries = changeDetector();

/** @type {Map<string, HTMLElement>} */
const rows = new Map();
let follows = true;

/** @param {TraceEntry} entry */
function rowOf(entry) {
  if (!('remark' in entry)) return exchangeRow(entry);
  return element('pre', { className: entry.succeeded ? '' : 'bad' }, ...mixedText(entry.remark));
}

function follow() {
  if (follows) panel.scrollTop = panel.scrollHeight;
}

/**
 * The rows that stay are left alone, and so is a selection in them.
 * @param {TraceEntry[]} entries
 */
function drawRows(entries) {
  const keys = new Set(entries.map(({ key }) => key));
  for (const [key, row] of rows) {
    if (keys.has(key)) continue;
    row.remove();
    rows.delete(key);
  }
  let place = panel.firstElementChild;
  for (const entry of entries) {
    const row = rows.get(entry.key) ?? panel.insertBefore(rowOf(entry), place);
    rows.set(entry.key, row);
    place = row.nextElementSibling;
  }
}

export function drawTrace() {
  byId('trace-panel').classList.toggle('waiting', chosenSlot()?.progress.waiting ?? false);
  if (!hasNewEntries(model.trace.value)) return;
  if (isOtherCard(chosenCardKey())) {
    fill('trace');
    rows.clear();
    follows = true;
  }
  drawRows(model.trace.value ?? []);
  follow();
}

// Only scrolling up ends the following. The panel's end also moves away when its rows grow.
let lastScrollTop = 0;
panel.addEventListener('scroll', () => {
  const isAtEnd = panel.scrollHeight - panel.scrollTop - panel.clientHeight < FOLLOW_MARGIN;
  if (isAtEnd || panel.scrollTop < lastScrollTop) follows = isAtEnd;
  lastScrollTop = panel.scrollTop;
});
new ResizeObserver(follow).observe(panel);

onClick('whole', () => {
  byId('whole').ariaPressed = String(panel.classList.toggle('whole'));
  follow();
});
commandLine.addEventListener('input', keepSlot);
byId('send').addEventListener('submit', (event) => {
  event.preventDefault();
  commandLine.select();
  follows = true;
  commandForSlot('begin-send', commandLine.value);
});
