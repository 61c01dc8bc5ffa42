// The bars above both views: the program's end, a failure, and what is wrong with the card.
import { isPresenting } from './choices.js';
import { byId, onClick, setText } from './dom.js';
import { chosenSlot, command, model, pathToCard } from './model.js';

const SIGHTS = {
  card: '',
  'no card': 'PC/SC programs find no card in this slot.',
  unplugged: 'The reader is unplugged, so PC/SC programs find no card.',
  'no reader': 'PC/SC programs do not find the reader; see softcard doctor.',
};
const SILENT = "The page cannot ask this card's process. It is stopped, older or another user's.";

/** @typedef {{ text: string, remedy?: { label: string, path: string } }} Condition */

/**
 * @param {Slot | null | undefined} slot
 * @param {number} number
 * @returns {Condition}
 */
function conditionOf(slot, number) {
  if (!slot) return { text: '' };
  if (!slot.answers) return { text: SILENT };
  const hasFaults = slot.faults.length > 0;
  // A script takes the card out for a moment before it starts a client.
  if (slot.progress.waiting && !hasFaults) return { text: '' };
  if (!slot.in)
    return {
      text: 'The card is out.',
      remedy: { label: 'Insert it', path: pathToCard('insert', number) },
    };
  // A show needs no reader, and a client that a script starts tells of its own failure.
  const lacksOnlyReader = isPresenting() && slot.pcsc === 'no reader';
  const sight = slot.in_modem || lacksOnlyReader ? '' : SIGHTS[slot.pcsc];
  if (!hasFaults) return { text: sight };
  const text = `A fault is on: ${slot.faults.join(' and ')}. ${sight}`.trim();
  return { text, remedy: { label: 'End it', path: pathToCard('clear', number) } };
}

/** @returns {Condition} */
function currentCondition() {
  const { slots, show } = model.overview;
  if (!isPresenting() || !show.card) return conditionOf(chosenSlot(), model.slotNumber);
  if (show.card.in) return conditionOf(slots[show.card.slot], show.card.slot);
  if (show.busy) return { text: '' };
  return { text: 'The card is out.', remedy: { label: 'Insert it', path: 'show-insert' } };
}

function currentFailure() {
  const source = isPresenting() ? model.overview.show.card : chosenSlot()?.progress;
  return [source?.failure, model.refusal].filter(Boolean).join('\n');
}

export function drawBanners() {
  byId('ended').hidden = !model.hasEnded;
  byId('silent').hidden = !model.isSilent;
  setText('message', model.hasEnded ? '' : currentFailure());
  const { text, remedy } = currentCondition();
  byId('condition').hidden = model.hasEnded || !text;
  setText('condition-text', text);
  byId('mend').hidden = !remedy;
  setText('remedy', remedy?.label ?? '');
}

onClick('mend', () => {
  const { remedy } = currentCondition();
  if (remedy) command(remedy.path);
});
