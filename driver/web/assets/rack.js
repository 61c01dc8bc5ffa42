// What the page knows of the rack, and how it asks. One thing at a time, so that answers arrive in order.
import { fill } from './dom.js';

const KEPT_EXCHANGES = 500;

export const rack = {
  slots: [],
  slot: null,
  card: null, // In that slot.
  outcome: null, // Of its script's last paragraph.
  traces: new Map(), // By slot.
  show: async () => {},
};

export const chosenBay = () => rack.slots[rack.slot];

let queue = Promise.resolve();
let exchangeCount = 0;
let shownCard = null;
let shownOutcome = null;
let isLost = false;

async function request(path, options) {
  const reply = await fetch(path, options);
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

export const get = async (path) => (await request(path)).json();

export async function post(verb, body = '', slot = rack.slot) {
  return (await request(`${verb}/${slot}`, { method: 'POST', body })).text();
}

export function addToTrace(slot, entry) {
  if (!rack.traces.has(slot)) rack.traces.set(slot, []);
  const trace = rack.traces.get(slot);
  if (trace.push(entry) > KEPT_EXCHANGES) trace.shift();
}

export async function update() {
  const state = await get(`state/${exchangeCount}`);
  exchangeCount = state.count;
  rack.slots = state.slots;
  for (const exchange of state.trace) addToTrace(exchange.slot, exchange);
  if (!chosenBay()) {
    const begun = state.slots.findLastIndex((bay) => bay?.progress.begun);
    rack.slot = begun >= 0 ? begun : state.slots.findIndex(Boolean);
  }
  const bay = chosenBay();
  const card = `${bay?.id} ${bay?.revision} ${bay?.in} ${bay?.progress.moves}`;
  if (card !== shownCard || state.trace.some((exchange) => exchange.slot === rack.slot)) {
    rack.card = bay ? await get(`card/${rack.slot}`) : null;
    shownCard = card;
  }
  const outcome = `${bay?.id} ${bay?.script} ${bay?.progress.moves}`;
  if (outcome !== shownOutcome) {
    rack.outcome = bay ? await get(`outcome/${rack.slot}`) : null;
    shownOutcome = outcome;
  }
  await rack.show();
}

function complain(failure) {
  isLost = failure instanceof TypeError;
  fill('message', isLost ? 'softcard has ended.' : failure.message);
}

/** Does the work when its turn comes, and then shows the result. Gives false if the work has failed. */
export function inTurn(work) {
  const turn = queue.then(work).then(() => true, (failure) => { complain(failure); return false; });
  queue = turn.then(update).catch(complain);
  return queue.then(() => turn);
}

/** The same for something that the user has asked for, which also ends the last complaint. */
export function act(work) {
  return inTurn(() => { fill('message'); return work(); });
}

export function poll() {
  inTurn(() => {}).then(() => isLost || setTimeout(poll, 200));
}
