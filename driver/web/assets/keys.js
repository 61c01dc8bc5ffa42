// The keyboard. Most keys press the button that names them in aria-keyshortcuts.
import { isPresenting } from './choices.js';
import { byId } from './dom.js';
import { isOutOfReach } from './model.js';
import { chooseSlot } from './working.js';

/** @type {Record<string, number>} */
const SCROLL_STEPS = { ArrowUp: -100, ArrowDown: 100 };

/**
 * A key is no shortcut if a field, a dialog or the browser has a use for it.
 * @param {KeyboardEvent} event
 */
function isShortcut({ target, ctrlKey, metaKey, altKey }) {
  if (ctrlKey || metaKey || altKey || isOutOfReach()) return false;
  return target !== byId('apdu') && !document.querySelector('dialog[open]');
}

/** @param {string} key */
function controlFor(key) {
  const view = isPresenting() ? '#presenting' : '#working';
  const name = CSS.escape(key === ' ' ? 'Space' : key);
  const visibleParts = `:is(${view}, #condition:not([hidden]))`;
  return document.querySelector(`${visibleParts} [aria-keyshortcuts~="${name}" i]`);
}

// Otherwise Space or Enter would press "Start again" once more, long after it was clicked.
function dropFocus() {
  const focused = document.activeElement;
  if (isPresenting() && focused instanceof HTMLButtonElement && !focused.closest('dialog'))
    focused.blur();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const { key } = event;
  if (key === 'Escape') byId('apdu').blur();
  if (!isShortcut(event)) return;
  if (!isPresenting() && /^\d$/.test(key)) chooseSlot(Number(key));
  if (isPresenting() && key in SCROLL_STEPS) {
    for (const box of document.querySelectorAll('#presenting .fits'))
      box.scrollBy(0, SCROLL_STEPS[key]);
  }
  const control = controlFor(key);
  if (!(control instanceof HTMLElement)) return;
  event.preventDefault();
  dropFocus();
  if (control instanceof HTMLInputElement) {
    control.focus();
  } else {
    control.click();
  }
}

document.addEventListener('keydown', onKey);
document.addEventListener('click', ({ detail: mouseClicks }) => {
  if (mouseClicks > 0) dropFocus();
});
