// The colour scheme, light or dark. It follows the system setting until the user chooses the other scheme.

const NAME = 'plotwire.scheme';

const systemScheme = () => (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light');

export const currentScheme = () => localStorage.getItem(NAME) ?? systemScheme();

export function applyScheme() {
  document.documentElement.dataset.scheme = localStorage.getItem(NAME) ?? 'system';
}

export function switchScheme() {
  const other = currentScheme() === 'dark' ? 'light' : 'dark';
  if (other === systemScheme()) {
    localStorage.removeItem(NAME);
  } else {
    localStorage.setItem(NAME, other);
  }

  applyScheme();
  dispatchEvent(new Event('schemechange'));
}
