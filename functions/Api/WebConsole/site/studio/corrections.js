import { h } from '../ui/dom.js';
import { field, folded, input } from '../ui/fields.js';
import { form } from '../ui/form.js';
import { words } from '../ui/text.js';
import { fromFile } from './source.js';

/**
 * Lets the user override the settings that the reader detected for a file.
 * @param {Catalog} catalog
 * @param {File} file
 * @param {Record<string, string>} overrides The current overrides.
 * @param {LoadSource} load
 */
export function overridesForm(catalog, file, overrides, load) {
  const fields = catalog.read_overrides.map(({ name, description }) =>
    field(words(name), input(name, { value: overrides[name] }), description));
  /** @type {import('../ui/form.js').Submit} */
  const readAgain = values => load(wanted => fromFile(file, values, wanted));
  return folded('Read it differently', form(h('div', { class: 'field-grid' }, fields), 'Read it again', readAgain));
}
