// Bytes and exchanges, as both views show them.
import { element, mixedText, quiet } from './dom.js';

const STATUS_WORD_DIGITS = 4;

/**
 * Shows hex as bytes, and marks the changed ones. A long run of masked bytes is shortened.
 * @param {string} hex
 * @param {(index: number, byte: string) => boolean} isChanged
 */
export function bytes(hex, isChanged = () => false) {
  const pairs = hex.replace(/x{18,}/, 'xxxxxx……').match(/../g) ?? [];
  const shown = element('span', { className: 'hex' });
  pairs.forEach((pair, i) =>
    shown.append(isChanged(i, pair) ? element('mark', {}, pair) : pair, ' '),
  );
  shown.normalize();
  return shown;
}

/** @param {Exchange} exchange */
export function exchangeRow(exchange) {
  const { time, name, file, command, answer, changed, meaning, kindness, succeeded } = exchange;
  const data = command ? answer.slice(0, -STATUS_WORD_DIGITS) : answer;
  const statusWord = answer.slice(data.length);
  const toleratedRule = kindness ? quiet(` · kindness: strict refuses it. ${kindness}`) : '';
  const verdict = succeeded ? 'good' : 'bad';
  return element(
    'div',
    { className: 'exchange' },
    element('time', {}, `${time} `),
    element(
      'span',
      { className: 'what', title: `${name} ${file}` },
      element('b', {}, name),
      ' ',
      quiet(file),
    ),
    element(
      'span',
      { className: 'bytes' },
      bytes(command, (i) => changed.includes(i)),
      data ? '→ ' : '',
      bytes(data),
    ),
    element(
      'span',
      { className: `meaning ${verdict}`, title: meaning },
      bytes(statusWord),
      ...mixedText(meaning),
      toleratedRule,
    ),
  );
}
