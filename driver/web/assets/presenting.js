// The view for an audience: the card, one sentence for each step, and what has changed.
import {
  byId,
  changeDetector,
  directionOf,
  element,
  enable,
  fill,
  onClick,
  quiet,
  sentenceOf,
  setText,
  typedById,
} from './dom.js';
import { fitAll } from './fit.js';
import { command, model } from './model.js';
import { asCommands, inWords } from './outcome.js';
import { cardFigure } from './picture.js';

const MOST_CARDS_IN_A_ROW = 4;

const actsDialog = typedById('go', HTMLDialogElement);
const hasNewStage = changeDetector();

/** @param {number} index */
function goToAct(index) {
  actsDialog.close();
  command(`show-act/${index}`);
}

/**
 * @param {Stage} stage
 * @param {number} index
 */
function actItem({ acts, act, scene }, index) {
  const number = element('b', {}, String(index + 1));
  const title = sentenceOf(acts[index]);
  const properties = {
    onclick: () => goToAct(index),
    title: acts[index],
    ariaLabel: `Act ${index + 1}: ${acts[index]}`,
  };
  const isOn = index === act && scene !== 'end';
  return element(
    'li',
    isOn ? { ariaCurrent: 'step' } : {},
    element('button', properties, number, ' ', title),
  );
}

/** @param {Stage | null} stage */
const actItems = (stage) => stage?.acts.map((_title, index) => actItem(stage, index)) ?? [];

/**
 * @param {Stage | null} stage
 * @returns {{ count: string, sentence: string, details: Child[] }}
 */
function wordsOf(stage) {
  if (!stage) {
    const hint = 'Open one in the working view, or start with softcard present.';
    return { count: '', sentence: 'There is no script to show.', details: [quiet(hint)] };
  }
  const { scene, acts, act, step, steps, outcome } = stage;
  if (scene === 'end') return { count: '', sentence: 'What was made', details: [] };
  if (scene === 'client') {
    return {
      count: `Step ${step + 1} of ${steps}`,
      sentence: stage.next,
      details: [quiet('The program is at work…')],
    };
  }
  if (scene === 'title' || !outcome) {
    return { count: `Act ${act + 1} of ${acts.length}`, sentence: acts[act], details: [] };
  }
  const details = stage.shows_commands ? asCommands(outcome) : inWords(outcome);
  return { count: `Step ${step} of ${steps}`, sentence: outcome.sentence, details };
}

/** @param {Stage | null} stage */
function drawControls(stage) {
  const canGoOn = stage?.scene === 'title' || stage?.scene === 'step';
  fill('next', canGoOn ? ['Next: ', sentenceOf(stage.next)] : []);
  typedById('progress', HTMLProgressElement).value = stage ? stage.step / stage.steps : 0;
  enable('forward', canGoOn);
  enable('back', stage?.can_go_back ?? false);
  byId('commands').ariaPressed = String(stage?.shows_commands ?? false);
}

export function drawPresenting() {
  byId('presenting').classList.toggle('waiting', model.overview.show.busy);
  const stage = model.stage.value;
  const card = stage ? null : model.card.value;
  if (!hasNewStage(stage, card)) return;

  const { count, sentence, details } = wordsOf(stage);
  const pictures = stage?.pictures ?? (card ? [card.picture] : []);
  byId('presenting').dataset.scene = stage?.scene ?? 'none';
  byId('presenting').classList.toggle(
    'with-commands',
    stage?.scene === 'step' && stage.shows_commands,
  );
  fill('acts', actItems(stage));
  byId('cards').classList.toggle('many', pictures.length > MOST_CARDS_IN_A_ROW);
  fill('cards', pictures.map(cardFigure));
  setText('count', count);
  setText('sentence', sentence);
  byId('sentence').dir = directionOf(sentence);
  fill('details', details);
  drawControls(stage);
  fitAll();
}

function chooseAct() {
  fill('all-acts', actItems(model.stage.value));
  actsDialog.showModal();
  actsDialog.querySelectorAll('button')[model.stage.value?.act ?? 0]?.focus();
}

actsDialog.addEventListener('keydown', (event) => {
  const buttons = [...byId('all-acts').querySelectorAll('button')];
  if (/^[1-9]$/.test(event.key)) buttons[Number(event.key) - 1]?.click();
  const focused = buttons.findIndex((button) => button === document.activeElement);
  if (event.key === 'ArrowDown') buttons[focused + 1]?.focus();
  if (event.key === 'ArrowUp') buttons[focused - 1]?.focus();
});
new ResizeObserver(fitAll).observe(byId('presenting'));
onClick('forward', () => command('show-forward'));
onClick('back', () => command('show-back'));
onClick('again', () => model.stage.value && goToAct(0));
onClick('choose-act', chooseAct);
onClick('commands', () => command('show-commands'));
