// The working view's panel of the script.
import {
  byId,
  changeDetector,
  element,
  enable,
  fill,
  onClick,
  quiet,
  scrollTo,
  setText,
  typedById,
} from './dom.js';
import { chosenSlot, commandForSlot, model } from './model.js';

const filePicker = typedById('script-file', HTMLInputElement);
const hasNewLines = changeDetector();
const hasMoved = changeDetector();

/** @param {string} text */
function classOf(text) {
  if (text.startsWith('#=')) return 'quiet';
  return text.startsWith('#') ? 'comment' : '';
}

/**
 * @param {string} text
 * @param {number} index
 */
function scriptRow(text, index) {
  const row = element('div', { className: classOf(text) }, text);
  row.dataset.line = String(index + 1);
  return row;
}

/** @param {Slot | null} slot */
function hintFor(slot) {
  if (!slot) return '';
  if (!slot.own) return 'This card is in another process, so it takes no script here.';
  return 'Open a script, such as one that softcard script wrote.';
}

/** @param {Slot} slot */
function progressText({ progress, line }) {
  if (progress.busy) return 'a client is at work';
  if (progress.total === 0) return '';
  return line === 0 ? 'at its end' : `${progress.done} of ${progress.total} done`;
}

/** @param {Slot | null} slot */
function drawControls(slot) {
  const canGoOn = slot !== null && slot.line !== 0 && !slot.progress.busy;
  for (const id of ['step', 'paragraph', 'play']) enable(id, canGoOn);
  for (const id of ['undo', 'rewind']) enable(id, slot?.progress.begun ?? false);
  enable('open', slot?.own ?? false);
  setText('play-label', slot?.progress.playing ? 'Pause' : 'Play');
  setText('script-count', slot ? progressText(slot) : '');
}

/** @param {Slot} slot */
function markNextLine({ line, progress }) {
  const panel = byId('script');
  panel.querySelector('.next')?.classList.remove('next', 'failed');
  const next = panel.querySelector(`[data-line="${line}"]`);
  next?.classList.add('next');
  next?.classList.toggle('failed', progress.failure !== '');
  scrollTo('script', next ?? panel.lastElementChild);
}

export function drawScript() {
  const slot = chosenSlot();
  const lines = model.script.value;
  drawControls(slot);
  if (hasNewLines(lines, hintFor(slot)))
    fill('script', lines?.length ? lines.map(scriptRow) : [quiet(hintFor(slot))]);
  if (slot && hasMoved(lines, slot.line, slot.progress.failure)) markNextLine(slot);
}

const BUTTON_ROUTES = { step: 'step', paragraph: 'forward', undo: 'back', rewind: 'rewind' };
for (const [id, route] of Object.entries(BUTTON_ROUTES))
  onClick(id, () => commandForSlot(`begin-${route}`));
onClick('play', () => commandForSlot(chosenSlot()?.progress.playing ? 'pause' : 'play'));
onClick('open', () => chosenSlot()?.own && filePicker.click());
filePicker.addEventListener('change', async () => {
  const content = await filePicker.files?.[0]?.arrayBuffer();
  filePicker.value = '';
  if (content) commandForSlot('begin-script', content);
});
