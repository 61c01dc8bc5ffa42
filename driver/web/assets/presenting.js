// The view for an audience: the card, one sentence for each step, and what has changed.
import { byId, element, exchangeRow, fill, lifeCycle, quiet } from './dom.js';
import { act, chosenBay, post, rack } from './rack.js';

const stage = {
  curtain: null, // Where the title of the next act, or the end, is showing instead of the last step.
  showsCommands: false,
  drawn: {},
};

const place = () => `${rack.slot} ${chosenBay()?.progress.done}`;

function acts() {
  return rack.slots.flatMap((bay, slot) => (bay?.progress.acts ?? []).map(({ title, first }, i, all) => (
    { slot, first, title: title || bay.name.split('/').pop(), end: all[i + 1]?.first ?? bay.progress.total })));
}

/** The act that is on, and how many of its steps are done. After the last act there is none. */
function scene() {
  const all = acts();
  const done = chosenBay()?.progress.done;
  const isCurtain = done === 0 || stage.curtain === place();
  const number = all.findIndex(({ slot, end }) => slot === rack.slot && (isCurtain ? done < end : done <= end));
  return { all, number, now: all[number], step: done - all[number]?.first };
}

// The card

function decoded(card, label) {
  return card.files.map((file) => file.decoded[label]).find(Boolean);
}

function faceOf(card) {
  const value = (name) => (card.settings[name] === 'none' ? undefined : card.settings[name]);
  const labels = card.files.flatMap((file) => Object.keys(file.decoded));
  const counted = (count, thing) => count > 0 && `${count} ${thing}${count > 1 ? 's' : ''}`;
  const identity = value('imsi') ? `IMSI ${value('imsi')}` : decoded(card, 'subject');
  return {
    kind: { gsm: 'SIM', uicc: 'USIM', cardos: 'CardOS', geomem: 'GEOMEM' }[card.family] ?? card.family,
    holder: value('spn') ?? value('label') ?? decoded(card, 'label'),
    number: value('iccid') ?? value('serial'),
    identity,
    contents: [
      (value('pin1_enabled') === 'true' || labels.includes('test 01')) && 'PIN',
      counted(labels.filter((label) => /^pso ..$/.test(label)).length, 'key'),
      counted(labels.filter((label) => label === 'issuer').length, 'certificate'),
      counted(card.contacts.length, 'contact'),
      counted(card.messages.length, 'message'),
    ].filter(Boolean),
  };
}

function drawCard(card) {
  const face = card ? faceOf(card) : { kind: '', contents: [] };
  byId('plastic').classList.toggle('issued', Boolean(face.holder || face.identity));
  fill('kind', face.kind);
  fill('holder', face.holder ?? '');
  fill('number', face.number?.replace(/(.{4})(?=.)/g, '$1 ') ?? '');
  fill('identity', face.identity ?? '');
  fill('contents', ...face.contents.map((thing) => element('li', {}, thing)));
  fill('stages', ...(card ? lifeCycle(card) : []));
}

// The step

function changeRow({ what, before, after }) {
  return element('li', {}, quiet(`${what}: `), before === null ? '' : element('del', {}, before), before === null ? '' : ' → ', element('b', {}, after ?? 'nothing'));
}

function detailsOf({ changes, said, notes, exchanges }) {
  if (stage.showsCommands) return [...notes.map((note) => element('p', { className: 'quiet' }, note)), ...exchanges.map(exchangeRow)];
  const rows = [...said.map((line, i) => element('li', {}, i > 0 && i === said.length - 1 ? element('b', {}, line) : line)), ...changes.map(changeRow)];
  return [rows.length > 0 ? element('ul', {}, ...rows) : quiet('Nothing on the card has changed.')];
}

function wordsFor({ all, number, now, step }) {
  const progress = chosenBay()?.progress;
  if (!progress?.total) return ['', 'This card has no script.', quiet('Open one in the working view, or start softcard with --script.')];
  if (!now) return ['', 'The end.', quiet('“Start again” gives every card its first state back.')];
  if (progress.busy) return [`Step ${step + 1} of ${now.end - now.first}`, progress.next, quiet('The client is at work…')];
  if (step === 0) return [`Act ${number + 1} of ${all.length}`, now.title, quiet('Press → to go on.')];
  return [`Step ${step} of ${now.end - now.first}`, rack.outcome.title, ...detailsOf(rack.outcome)];
}

export function showPresenting() {
  const current = scene();
  const { all, number, now, step } = current;
  const progress = chosenBay()?.progress;
  if (stage.drawn.card !== rack.card) drawCard(rack.card);
  const moment = JSON.stringify([place(), number, step, progress, stage.showsCommands, all]);
  const isSame = stage.drawn.moment === moment && stage.drawn.outcome === rack.outcome;
  stage.drawn = { card: rack.card, moment, outcome: rack.outcome };
  if (isSame) return;

  fill('acts', ...all.map(({ title }, i) => element('li', i === number ? { ariaCurrent: 'step' } : {}, element('b', {}, String(i + 1)), element('span', {}, ` ${title}`))));
  const [count, sentence, ...details] = wordsFor(current);
  fill('count', count);
  fill('sentence', sentence);
  fill('details', ...details);
  byId('details').scrollTop = 0;
  const isActsEnd = now && step === now.end - now.first;
  const next = isActsEnd ? all[number + 1]?.title ?? 'The end' : progress?.next;
  fill('next', now && !progress.busy ? `Next: ${next}` : '');
  byId('progress').value = now ? step / (now.end - now.first) : Number(progress?.total > 0);
  byId('forward').ariaDisabled = String(!now || progress.busy);
  byId('back').ariaDisabled = String(!progress?.begun && number <= 0);
  byId('commands').ariaPressed = String(stage.showsCommands);
}

// Controls

async function forward() {
  const { all, number, now, step } = scene();
  if (!now) return;
  if (step < now.end - now.first) {
    await post('forward');
  } else {
    rack.slot = all[number + 1]?.slot ?? rack.slot;
    stage.curtain = place();
  }
}

async function back() {
  const { all, number, now, step } = scene();
  const progress = chosenBay()?.progress;
  if (!progress) return;
  if (progress.busy || step > 0) {
    await post('back');
    stage.curtain = step === (progress.busy ? 0 : 1) ? `${rack.slot} ${now.first}` : null;
  } else {
    stage.curtain = null;
    rack.slot = all[number - 1]?.slot ?? rack.slot;
  }
}

async function startAgain() {
  const slots = new Set(acts().map(({ slot }) => slot));
  for (const slot of slots) {
    await post('clear', '', slot);
    await post('rewind', '', slot);
    await post('insert', '', slot);
  }
  stage.curtain = null;
  rack.slot = [...slots][0] ?? rack.slot;
}

byId('forward').onclick = () => act(forward);
byId('back').onclick = () => act(back);
byId('again').onclick = () => act(startAgain);
byId('commands').onclick = () => act(() => { stage.showsCommands = !stage.showsCommands; });
