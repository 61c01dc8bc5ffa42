// Chooses between the two views, and passes them the keys.
import { byId, fill } from './dom.js';
import { showKeypad } from './forms.js';
import { showPresenting } from './presenting.js';
import { chosenBay, inTurn, poll, rack } from './rack.js';
import { chooseSlot, showWorking } from './working.js';

const isPresenting = () => location.hash === '#present';

let failure = '';

rack.show = async () => {
  byId('presenting').hidden = !isPresenting();
  byId('working').hidden = isPresenting();
  const now = chosenBay()?.progress.failure ?? '';
  if (now !== failure && now) fill('message', now);
  failure = now;
  showKeypad();
  await (isPresenting() ? showPresenting() : showWorking());
};

window.onhashchange = () => inTurn(() => {});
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
  const button = byId(isPresenting() ? 'presenting' : 'working').querySelector(`[aria-keyshortcuts~="${name}" i]`);
  if (!button) return;
  event.preventDefault();
  if (button.tagName === 'INPUT') button.focus(); else button.click();
};

document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
poll();
