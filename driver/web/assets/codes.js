// The working view's panel of counters and rights.
import { element, facts, fill, quiet, tries } from './dom.js';

/**
 * @param {Code} code
 * @returns {[string, Child]}
 */
function counterOf(code) {
  const dots = tries(code.tries_left, code.max_tries);
  return [code.name, element('span', {}, dots, code.enabled ? '' : quiet(' disabled'))];
}

/** @param {Card} card */
function rightsOf({ rights, powered }) {
  if (rights.length > 0) return element('b', { className: 'good' }, rights.join(', '));
  return quiet(powered ? 'none' : 'none, no power');
}

/** @param {Card | null} card */
export function drawCodes(card) {
  if (!card) {
    fill('codes');
    return;
  }
  const codes = [...card.codes, ...card.parts.flatMap((part) => part.codes)];
  fill('codes', [facts([['granted', rightsOf(card)], ...codes.map(counterOf)])]);
}
