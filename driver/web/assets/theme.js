// Light or dark, as the system has it until the user chooses.
import { themeChoice } from './choices.js';

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

function isDark() {
  const chosen = themeChoice.get();
  return chosen ? chosen === 'dark' : systemIsDark.matches;
}

function applyTheme() {
  document.documentElement.classList.toggle('dark', isDark());
}

for (const button of document.querySelectorAll('.theme')) {
  button.addEventListener('click', () => {
    themeChoice.set(isDark() ? 'light' : 'dark');
    applyTheme();
  });
}
systemIsDark.addEventListener('change', applyTheme);
window.addEventListener('storage', applyTheme);
applyTheme();
