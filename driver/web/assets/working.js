// The working view: its row of slots, and the panels below.
import { slotChoice } from './choices.js';
import { drawCodes } from './codes.js';
import {
  changeDetector,
  element,
  enable,
  fill,
  lifeCycle,
  onClick,
  setText,
  showButtons,
} from './dom.js';
import { drawFiles } from './files.js';
import { drawForms } from './forms.js';
import { chosenSlot, commandForSlot, model, refresh, wantedSlot } from './model.js';
import { drawScript } from './script.js';
import { drawTrace } from './trace.js';

const hasNewSlots = changeDetector();
const hasNewCard = changeDetector();

/** @param {number} number */
export function chooseSlot(number) {
  if (number >= model.overview.slots.length) return;
  slotChoice.set(String(number));
  model.refusal = '';
  refresh();
}

/** @param {Slot} slot */
function whereabouts(slot) {
  if (!slot.in) return ' (out)';
  if (slot.in_modem) return ' (in the modem)';
  return slot.pcsc === 'card' ? '' : ' (not seen)';
}

/**
 * @param {Slot | null} slot
 * @param {number} number
 */
function slotLabel(slot, number) {
  if (!slot) return `${number} empty`;
  return `${number} ${slot.name.split('/').pop()}${whereabouts(slot)}`;
}

/**
 * @param {string} label
 * @param {number} number
 */
function slotButton(label, number) {
  const properties = {
    className: model.overview.slots[number] ? '' : 'quiet',
    ariaPressed: String(number === model.slotNumber),
    title: label,
    onclick: () => chooseSlot(number),
  };
  return element('button', properties, label);
}

function drawSlots() {
  const labels = model.overview.slots.map(slotLabel);
  if (hasNewSlots(labels.join(), model.slotNumber)) showButtons('slots', labels.map(slotButton));
  const slot = chosenSlot();
  setText('eject-label', slot && !slot.in ? 'Insert' : 'Eject');
  for (const id of ['eject', 'change']) enable(id, slot?.answers ?? false);
}

export function drawWorking() {
  drawSlots();
  const card = model.card.value;
  if (hasNewCard(card)) {
    fill('life', card ? lifeCycle(card.life_cycle, card.stage) : []);
    drawCodes(card);
  }
  drawFiles();
  drawScript();
  drawTrace();
  drawForms();
}

onClick('eject', () => commandForSlot(wantedSlot()?.in ? 'eject' : 'insert'));
