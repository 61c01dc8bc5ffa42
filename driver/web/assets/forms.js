// The forms that change a running card.
import { byId, element, fill, onClick, typedById } from './dom.js';
import {
  chosenCardKey,
  chosenSlot,
  keepSlot,
  model,
  pathToCard,
  refresh,
  wantedSlot,
} from './model.js';
import { post } from './requests.js';

const dialog = typedById('forms', HTMLDialogElement);
const contactForm = typedById('contact', HTMLFormElement);

/** @type {string | undefined} */
let drawnCardKey;
let opensAfterRenewal = false;

/**
 * @param {string} formId
 * @param {string} name
 */
function field(formId, name) {
  return /** @type {HTMLInputElement} */ (
    typedById(formId, HTMLFormElement).elements.namedItem(name)
  );
}

/**
 * @param {string} route
 * @param {object} fields
 */
async function submit(route, fields) {
  fill('result');
  const outcome = await post(pathToCard(route, model.slotNumber), JSON.stringify(fields)).then(
    (text) => ({ className: 'good', text }),
    (failure) => ({ className: 'bad', text: failure.message }),
  );
  fill('result', [element('span', { className: outcome.className }, outcome.text)]);
  refresh();
}

/** @param {Contact['numbers'][number]} further */
const numberLine = ({ number, label }) => (label ? `${label}: ${number}` : number);

/** @param {Contact | undefined} contact */
function fillContact(contact) {
  const values = {
    name: contact?.name,
    number: contact?.number,
    nickname: contact?.nickname,
    numbers: contact?.numbers.map(numberLine).join('\n'),
    emails: contact?.emails.join('\n'),
    groups: contact?.groups.join('\n'),
  };
  for (const [name, value] of Object.entries(values)) field('contact', name).value = value ?? '';
}

function showContact() {
  const card = model.card.value;
  const book = field('contact', 'book').value;
  const record = field('contact', 'record');
  const shape = card?.phone_books.find(({ name }) => name === book);
  record.max = String(shape?.entries ?? '');
  contactForm.classList.toggle('with-details', shape?.has_details ?? false);
  fillContact(
    card?.contacts.find((each) => each.book === book && each.record === Number(record.value)),
  );
}

/**
 * The form starts there, so that a new name replaces nobody.
 * @param {Card | null} card
 */
function firstFreeEntry(card) {
  const book = card?.phone_books[0];
  const contacts = card?.contacts.filter((each) => each.book === book?.name);
  const used = new Set(contacts?.map((each) => each.record));
  let record = 1;
  while (used.has(record) && record < (book?.entries ?? 0)) record += 1;
  return record;
}

function openForms() {
  opensAfterRenewal = wantedSlot()?.key !== drawnCardKey;
  if (opensAfterRenewal || !chosenSlot()?.answers) return;
  const card = model.card.value;
  keepSlot();
  const books = card?.phone_books ?? [];
  fill(
    'settings',
    Object.keys(card?.settings ?? {}).map((value) => element('option', { value })),
  );
  fill(
    'books',
    books.map(({ name }) => element('option', {}, name)),
  );
  byId('book').hidden = books.length < 2;
  for (const id of ['set', 'save']) byId(id).hidden = !card;
  for (const id of ['contact', 'sms']) byId(id).hidden = !card?.has_phone_book;
  field('contact', 'record').value = String(firstFreeEntry(card));
  showContact();
  fill('result');
  dialog.showModal();
}

/** What was typed for one card must not go to the next one in its slot. */
export function drawForms() {
  if (chosenCardKey() !== drawnCardKey) dialog.close();
  drawnCardKey = chosenCardKey();
  if (opensAfterRenewal) openForms();
}

onClick('change', openForms);
onClick('clear', () => submit('clear', {}));
onClick('free', () => {
  fillContact(undefined);
  contactForm.requestSubmit();
});
for (const name of ['book', 'record'])
  field('contact', name).addEventListener('input', showContact);
for (const form of dialog.querySelectorAll('form')) {
  if (form.method === 'dialog') continue;
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    submit(form.id, Object.fromEntries(new FormData(form)));
  });
}

// The second click of a double click does nothing.
dialog.addEventListener(
  'click',
  (event) => {
    if (event.detail < 2 || !(event.target instanceof HTMLButtonElement)) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);
