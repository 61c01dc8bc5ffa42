// Chooses between the two views, and passes them the keys.
import { byId, element, fill } from './dom.js';
import { showKeypad } from './forms.js';
import { showPresenting } from './presenting.js';
import { act, chosenBay, inTurn, poll, post, rack } from './rack.js';
import { chooseSlot, showWorking } from './working.js';

const isPresenting = () => location.hash === '#present';

let failure = '';

/** What would otherwise make the next step fail for no visible reason. */
function showCondition() {
  const bay = chosenBay();
  const [text, remedy] = !bay || (bay.in && bay.faults.length === 0) ? ['', '']
    : bay.in ? [`A fault is on: ${bay.faults.join(' and ')}`, 'End it '] : ['The card is out.', 'Insert it '];
  byId('condition').hidden = !text;
  if (text === byId('condition-text').textContent) return;
  fill('condition-text', text);
  fill('mend', remedy, element('kbd', {}, 'M'));
}

rack.show = async () => {
  byId('presenting').hidden = !isPresenting();
  byId('working').hidden = isPresenting();
  const now = chosenBay()?.progress.failure ?? '';
  if (now !== failure && now) fill('message', now);
  failure = now;
  showCondition();
  showKeypad();
  await (isPresenting() ? showPresenting() : showWorking());
};

window.onhashchange = () => inTurn(() => {});
byId('mend').onclick = () => act(() => post(chosenBay().in ? 'clear' : 'insert'));
byId('present').onclick = () => { location.hash = 'present'; };
byId('work').onclick = () => { location.hash = 'work'; };
for (const button of document.querySelectorAll('.theme')) button.onclick = () => document.documentElement.classList.toggle('dark');

document.onkeydown = (event) => {
  const { key, target } = event;
  if (key === 'Escape' && target === byId('apdu')) target.blur();
  if (target === byId('apdu') || document.querySelector('dialog[open]') || event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === ' ' && target.closest('button')) return;
  if (/^\d$/.test(key)) chooseSlot(Number(key));
  const name = CSS.escape(key === ' ' ? 'Space' : key);
  if (isPresenting() && /^Arrow(Up|Down)$/.test(key)) byId('details').scrollBy(0, key === 'ArrowUp' ? -100 : 100);
  const button = document.querySelector(`:is(#${isPresenting() ? 'presenting' : 'working'}, #condition:not([hidden])) [aria-keyshortcuts~="${name}" i]`);
  if (!button) return;
  event.preventDefault();
  if (button.tagName === 'INPUT') button.focus(); else button.click();
};

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
poll();
