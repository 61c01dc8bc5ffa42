// The tab's copy of what the program holds. It is renewed several times a second.
import { isPresenting, slotChoice } from './choices.js';
import { Refusal, get, post } from './requests.js';

const POLL_MS = 200;
const POLL_WHILE_BUSY_MS = 50;
const POLL_AFTER_END_MS = 2000;
const SILENCE_MS = 4000;

/**
 * A part that is fetched again only when the overview shows that it has changed.
 * @template Value
 */
class Copy {
  /** @type {Value | null} */
  value = null;

  /** @type {string | null} */
  version = null;

  /**
   * @param {string | null} path It is null if there is nothing to fetch.
   * @param {unknown[]} signs Any change of the part changes one of these.
   */
  async renew(path, signs) {
    const version = JSON.stringify([path, signs]);
    if (version === this.version) return;
    try {
      this.value = path ? await get(path) : null;
      this.version = version;
    } catch (failure) {
      // The card has left since the overview, and the next one will say so.
      if (!(failure instanceof Refusal)) throw failure;
      this.value = null;
      this.version = null;
    }
  }
}

export const model = {
  /** @type {Overview} */
  overview: { slots: [], show: { version: '', busy: false, card: null } },
  hasEnded: false,

  /** The program has not answered for some seconds. */
  isSilent: false,

  /** Why the program has refused this tab's last request. */
  refusal: '',

  /** @type {Copy<Stage>} */
  stage: new Copy(),

  /** The slot that this tab looks at. The parts below are about it. */
  slotNumber: 0,

  /** @type {Copy<Card>} */
  card: new Copy(),

  /** @type {Copy<TraceEntry[]>} */
  trace: new Copy(),

  /** @type {Copy<string[]>} */
  script: new Copy(),
};

export const chosenSlot = () => model.overview.slots[model.slotNumber] ?? null;

export const isOutOfReach = () => model.hasEnded || model.isSilent;

export const chosenCardKey = () => chosenSlot()?.key;

/**
 * It names the card that this tab has seen there, so that nothing goes to the next one.
 * @param {string} route
 * @param {number} number
 */
export function pathToCard(route, number) {
  return `${route}/${number}?card=${model.overview.slots[number]?.key ?? ''}`;
}

/** From now on, the tab stays with its slot when the show goes on to another card. */
export function keepSlot() {
  if (model.overview.show.card) slotChoice.set(String(slotToLookAt()));
}

/** Until the user chooses a slot, the tab follows the show. */
function slotToLookAt() {
  const { slots, show } = model.overview;
  const chosen = slotChoice.get();
  if (chosen !== null) return Number(chosen);
  if (show.card) return show.card.slot;
  return chosenSlot() ? model.slotNumber : Math.max(0, slots.findIndex(Boolean));
}

/** The model follows a choice only with its next renewal, and the next key may be quicker. */
export const wantedSlot = () => model.overview.slots[slotToLookAt()] ?? null;

function renewSlot() {
  const slot = chosenSlot();
  const key = chosenCardKey();

  /** @param {string} route */
  const path = (route) => (slot?.answers ? `${route}/${model.slotNumber}` : null);
  const cardSigns = [
    key,
    slot?.in,
    slot?.revision,
    slot?.exchanges,
    slot?.served,
    slot?.script,
    slot?.progress.moves,
  ];
  return Promise.all([
    model.card.renew(path('card'), cardSigns),
    model.trace.renew(path('trace'), [key, slot?.exchanges, slot?.remarks]),
    model.script.renew(slot?.own ? path('script') : null, [key, slot?.script]),
  ]);
}

async function renew() {
  model.overview = await get('overview');
  model.slotNumber = slotToLookAt();
  const { show } = model.overview;
  // On its way to another act, the show passes steps that nobody is to see.
  const isSettled = !show.busy || model.stage.value === null;
  if (isPresenting() && isSettled) await model.stage.renew('stage', [show.version]);
  if (!isPresenting() || !show.card) await renewSlot();
}

function timeToNextPoll() {
  if (model.hasEnded) return POLL_AFTER_END_MS;
  const isBusy = model.overview.show.busy || chosenSlot()?.progress.waiting;
  return isBusy ? POLL_WHILE_BUSY_MS : POLL_MS;
}

let isWanted = false;
let endPause = () => {};

/** Has the model renewed and drawn at once. */
export function refresh() {
  isWanted = true;
  endPause();
}

/** @param {() => void} draw */
export async function keepRenewing(draw) {
  for (;;) {
    isWanted = false;
    const silenceTimer = setTimeout(() => {
      model.isSilent = true;
      draw();
    }, SILENCE_MS);
    model.hasEnded = await renew().then(
      () => false,
      () => true,
    );
    clearTimeout(silenceTimer);
    model.isSilent = false;
    try {
      draw();
    } catch (failure) {
      reportError(failure);
    }
    if (isWanted) continue;
    await new Promise((resume) => {
      endPause = () => resume(null);
      setTimeout(resume, timeToNextPoll());
    });
  }
}

/**
 * Asks the program for something. The result comes with the model.
 * @param {string} path
 * @param {BodyInit} body
 */
export async function command(path, body = '') {
  try {
    await post(path, body);
    model.refusal = '';
  } catch (failure) {
    if (failure instanceof Refusal) model.refusal = failure.message;
  }
  refresh();
}

/**
 * @param {string} route
 * @param {BodyInit} [body]
 */
export function commandForSlot(route, body) {
  return command(pathToCard(route, slotToLookAt()), body);
}
