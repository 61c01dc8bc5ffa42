// The page's start. It draws one of the two views whenever the model has been renewed.
import './keys.js';
import './theme.js';
import { drawBanners } from './banners.js';
import { isPresenting } from './choices.js';
import { byId, onClick } from './dom.js';
import { drawKeypad } from './keypad.js';
import { isOutOfReach, keepRenewing, model, refresh } from './model.js';
import { drawPresenting } from './presenting.js';
import { drawWorking } from './working.js';

function draw() {
  byId('presenting').hidden = !isPresenting();
  byId('working').hidden = isPresenting();
  for (const view of ['presenting', 'working']) byId(view).inert = isOutOfReach();
  drawBanners();
  if (model.hasEnded) {
    for (const dialog of document.querySelectorAll('dialog')) dialog.close();
    return;
  }
  drawKeypad();
  if (isPresenting()) {
    drawPresenting();
  } else {
    drawWorking();
  }
}

window.addEventListener('hashchange', refresh);
document.addEventListener('visibilitychange', refresh);
onClick('present', () => {
  location.hash = 'present';
});
onClick('work', () => {
  location.hash = 'work';
});
keepRenewing(draw);
