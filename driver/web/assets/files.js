// The working view's tree, and the panel with the entry that is chosen in it.
import { fileChoice } from './choices.js';
import {
  byId,
  changeDetector,
  element,
  fill,
  quiet,
  scrollTo,
  setText,
  showButtons,
} from './dom.js';
import { detailsOf, entriesOf } from './entries.js';
import { chosenCardKey, chosenSlot, model } from './model.js';

/** @typedef {import('./entries.js').Entry} Entry */

const isOtherCard = changeDetector();
const hasNewState = changeDetector();
const hasNewEntries = changeDetector();
const isOtherEntry = changeDetector();

/** @type {Entry[]} */
let entries = [];

/**
 * The files that the last change has touched, as they were before it.
 * @type {Map<string, Entry | undefined>}
 */
let touched = new Map();

const chosenEntry = () => entries.find(({ key }) => key === fileChoice.get()) ?? entries[0];

/** @param {Entry} entry */
function treeButton(entry) {
  const isChosen = entry === chosenEntry();
  const properties = {
    ariaPressed: String(isChosen),
    tabIndex: isChosen ? 0 : -1,
    title: `${entry.id} ${entry.name}`,
    onclick: () => choose(entry),
  };
  const id = element('span', { className: 'hex' }, entry.id);
  // A part's id is so long that it would push its name out of sight.
  const label = entry.file ? [id, ' ', entry.name] : [element('bdi', {}, entry.name), ' ', id];
  const button = element('button', properties, ...label);
  button.classList.toggle('directory', !entry.file || entry.file.structure === 'directory');
  button.classList.toggle('inactive', entry.file?.active === false);
  button.classList.toggle('changed', touched.has(entry.key));
  button.style.setProperty('--depth', String(entry.depth));
  return button;
}

/** @param {boolean} showsChange */
function drawEntries(showsChange) {
  const entry = chosenEntry();
  const chosenButton = showButtons('tree', entries.map(treeButton));
  setText('file-title', `${entry.file?.path ?? entry.id} ${entry.name}`.trim());
  fill('file', detailsOf(entry, touched.get(entry.key)));
  if (isOtherEntry(entry.key)) {
    scrollTo('tree', chosenButton);
    byId('file').scrollTop = 0;
  }
  if (showsChange) scrollTo('file', byId('file').querySelector('mark'));
}

/** @param {Entry} entry */
function choose(entry) {
  fileChoice.set(entry.key);
  drawEntries(true);
}

/**
 * Goes to the last file that has changed, and tells whether there is one.
 * @param {Entry[]} newEntries
 */
function followChanges(newEntries) {
  const old = new Map(entries.map((entry) => [entry.key, entry]));
  const changed = newEntries.filter(
    ({ key, file }) => file && JSON.stringify(file) !== JSON.stringify(old.get(key)?.file),
  );
  if (entries.length === 0 || changed.length === 0) return false;
  touched = new Map(changed.map(({ key }) => [key, old.get(key)]));
  // Somebody who is looking at the settings, or at a file that has changed too, stays there.
  const staysHere = fileChoice.get() === entries[0].key || touched.has(chosenEntry().key);
  if (!staysHere) fileChoice.set(changed[changed.length - 1].key);
  return true;
}

function whyNoCard() {
  const slot = chosenSlot();
  if (!slot) return 'This slot is empty.';
  return slot.answers
    ? "This card's memory is in another program."
    : 'This card cannot be looked into.';
}

export function drawFiles() {
  const card = model.card.value;
  if (!hasNewState(card, whyNoCard())) return;
  if (isOtherCard(chosenCardKey()) || !card) {
    entries = [];
    touched = new Map();
  }
  const newEntries = card ? entriesOf(card) : [];
  const isNew = hasNewEntries(JSON.stringify(newEntries)) || entries.length === 0;
  if (!card) {
    fill('tree', [quiet(whyNoCard())]);
    setText('file-title', 'File');
    fill('file');
  } else if (isNew) {
    const hasChanged = followChanges(newEntries);
    entries = newEntries;
    drawEntries(hasChanged);
  }
}

byId('tree').addEventListener('keydown', (event) => {
  /** @type {Record<string, number>} */
  const steps = { ArrowDown: 1, ArrowUp: -1 };
  const next = entries[entries.indexOf(chosenEntry()) + steps[event.key]];
  if (!next) return;
  event.preventDefault();
  choose(next);
});
