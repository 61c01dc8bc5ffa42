// An audience cannot scroll, so the type gets smaller until all of a text is in its box.
import { byId } from './dom.js';

const SCALES = [1, 0.94, 0.88, 0.82, 0.76, 0.7, 0.65, 0.6];

// stage.css has these layouts. Each has more room than the one before, and the last drops details.
const LEAST_SCALES = { usual: 1, crowded: 0.82, packed: 0.7, names: 0.7 };

/** @param {Element} box */
function overflows(box) {
  return box.scrollHeight > box.clientHeight || box.scrollWidth > box.clientWidth;
}

/**
 * Takes the first layout in which what is on the card stays large enough.
 * @param {HTMLElement} view
 */
function makeRoomForContents(view) {
  delete view.dataset.layout;
  const contents = view.querySelector('.contents');
  const hasUsualLayout = view.dataset.scene !== 'end' && !view.classList.contains('with-commands');
  if (!(contents instanceof HTMLElement) || !hasUsualLayout) return;
  for (const [layout, leastScale] of Object.entries(LEAST_SCALES)) {
    view.dataset.layout = layout;
    contents.style.setProperty('--scale', String(leastScale));
    if (!overflows(contents)) return;
  }
}

/** What is too long even for the smallest type can be scrolled, and starts at what has changed. */
export function fitAll() {
  const view = byId('presenting');
  makeRoomForContents(view);
  for (const box of view.querySelectorAll('.fits, .plastic > div')) {
    if (!(box instanceof HTMLElement)) continue;
    const least = box.matches('[data-layout] .contents') ? LEAST_SCALES.names : 0;
    for (const scale of SCALES.filter((each) => each >= least)) {
      box.style.setProperty('--scale', String(scale));
      if (!overflows(box)) break;
    }
    box.querySelector('.changed')?.scrollIntoView({ block: 'nearest' });
  }
}
