// The PIN pad, which every tab shows while the reader asks for an entry.
import { byId, changeDetector, element, onClick, setText, typedById } from './dom.js';
import { command, model, pathToCard } from './model.js';

const dialog = typedById('keypad', HTMLDialogElement);
const digits = typedById('digits', HTMLInputElement);
const isOtherQuestion = changeDetector();

const askingSlot = () => model.overview.slots.findIndex((slot) => slot?.keypad);

export function drawKeypad() {
  const number = askingSlot();
  const slot = model.overview.slots[number];
  if (isOtherQuestion(number, slot?.question)) digits.value = '';
  if (!slot) {
    dialog.close();
    return;
  }
  setText('question', `Slot ${number}: ${slot.keypad}`);
  if (!dialog.open) dialog.showModal();
}

/**
 * The program takes only the first entry for a question, whichever tab it comes from.
 * @param {string} entry
 */
function type(entry) {
  const number = askingSlot();
  const question = String(model.overview.slots[number]?.question);
  digits.value = '';
  if (number >= 0) command(pathToCard('type', number), JSON.stringify({ entry, question }));
}

/** @param {string} digit */
function digitKey(digit) {
  const onclick = () => {
    if (digits.value.length < digits.maxLength) digits.value += digit;
  };
  return element('button', { type: 'button', onclick }, digit);
}

byId('keys').prepend(...Array.from('1234567890', digitKey));

// A click leaves the keyboard in the field, so that Enter and Backspace work as ever.
byId('keys').addEventListener('mousedown', (event) => {
  event.preventDefault();
  digits.focus();
});
byId('pin').addEventListener('submit', (event) => {
  event.preventDefault();
  if (digits.value !== '') type(digits.value);
});
onClick('erase', () => {
  digits.value = digits.value.slice(0, -1);
});
byId('cancel').addEventListener('click', ({ detail: mouseClicks }) => {
  if (mouseClicks < 2) type('cancel');
});
dialog.addEventListener('cancel', () => type('cancel'));
