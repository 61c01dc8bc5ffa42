// What a step has done, in the audience's words or as APDUs.
import { directionOf, element, mixedText, quiet } from './dom.js';
import { exchangeRow } from './exchanges.js';

/** @param {Change} change */
function changeRow({ what, before, after }) {
  const oldValue = before === null ? [] : [element('del', {}, ...mixedText(before)), ' → '];
  const newValue = element('b', {}, ...mixedText(after ?? 'nothing'));
  return element('li', {}, quiet(...mixedText(what), ': '), ...oldValue, newValue);
}

/**
 * The last of several lines is a conclusion, so it stands out.
 * @param {string} line
 * @param {number} index
 * @param {string[]} lines
 */
function saidRow(line, index, lines) {
  const isConclusion = index > 0 && index === lines.length - 1;
  const dir = directionOf(line);
  const words = dir === 'rtl' ? [line] : mixedText(line);
  return element('li', { className: isConclusion ? 'conclusion' : '', dir }, ...words);
}

/** @param {Turn} turn */
function turnRow({ question, answer, data, succeeded }) {
  const verdict = element('b', { className: succeeded ? 'good' : 'bad' }, answer);
  return element('li', {}, ...mixedText(question), ' → ', verdict, data ? `: ${data}` : '');
}

/** @param {Outcome} outcome */
export function inWords({ said, dialogue, changes }) {
  const rows = [...said.map(saidRow), ...dialogue.map(turnRow), ...changes.map(changeRow)];
  if (rows.length === 0) return [quiet('Nothing on the card has changed.')];
  return [element('ul', {}, ...rows)];
}

/** @param {Outcome} outcome */
export function asCommands({ sentence, notes, exchanges }) {
  const furtherNotes = notes.filter((note) => !sentence.includes(note));
  const paragraphs = furtherNotes.map((note) => element('p', { className: 'quiet' }, note));
  return [...paragraphs, ...exchanges.map(exchangeRow)];
}
