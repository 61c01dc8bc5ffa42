// An audience cannot scroll, so the type gets smaller until all of a text is in its box.
import { byId } from './dom.js';

const SCALES = [1, 0.94, 0.88, 0.82, 0.76, 0.7, 0.65, 0.6];

/** @param {Element} box */
function overflows(box) {
  return box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;
}

/** @param {HTMLElement} view */
function makeRoomForContents(view) {
  view.classList.remove('crowded');
  const contents = view.querySelector('.contents');
  const hasUsualLayout = view.dataset.scene !== 'end' && !view.classList.contains('with-commands');
  if (!(contents instanceof HTMLElement) || !hasUsualLayout) return;
  contents.style.removeProperty('--scale');
  view.classList.toggle('crowded', overflows(contents));
}

/** What is too long even for the smallest type can be scrolled, and starts at what has changed. */
export function fitAll() {
  const view = byId('presenting');
  makeRoomForContents(view);
  for (const box of view.querySelectorAll('.fits, .plastic > div')) {
    if (!(box instanceof HTMLElement)) continue;
    for (const scale of SCALES) {
      box.style.setProperty('--scale', String(scale));
      if (!overflows(box)) break;
    }
    box.querySelector('.changed')?.scrollIntoView({ block: 'nearest' });
  }
}
