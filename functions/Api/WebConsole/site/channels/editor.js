// Adds and changes channels. The fields of each type come from Api.

import { patch, pathOf, post } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { ask } from '../ui/dialog.js';
import { fill, h } from '../ui/dom.js';
import { checkbox, field, folded, input, inWords, select, sideBySide } from '../ui/fields.js';
import { capitalized, words } from '../ui/text.js';
import { toast } from '../ui/toast.js';

/** @param {Catalog} catalog */
export function askToAdd({ channel_types: types, admin }) {
  const type = select('type', inWords(types.map(({ name }) => name)));
  const ofType = h('div', { class: 'contents' });
  const showFields = () => fill(ofType, fieldsOf(types[type.selectedIndex]));
  type.addEventListener('change', showFields);
  showFields();

  const fields = [
    sideBySide(field('Name', input('name', { required: true, placeholder: 'team' })), field('Type', type)),
    ofType,
    admin && checkbox('shared', 'Let every workspace send to it'),
  ];
  ask('Add a channel', fields, 'Add', async values => {
    const goOn = goUnlessLeft();
    await post('v1/channels', { ...values, shared: 'shared' in values });
    toast('The channel is added.');
    goOn(addressOf('channels', values.name));
  });
}

/**
 * @param {Channel} channel
 * @param {ChannelType} type
 * @param {() => Promise<void>} refresh
 */
export function askToChange(channel, type, refresh) {
  ask(`Change ${channel.name}`, fieldsOf(type, channel), 'Save', async values => {
    // An empty field removes its value, but an empty secret keeps it.
    const removed = type.fields.filter(({ secret }) => !secret).map(({ name }) => [name, null]);
    await patch(pathOf('channels', channel.name), { ...Object.fromEntries(removed), ...values });
    toast('The channel is changed.');
    await refresh();
  });
}

/**
 * @param {ChannelType} type
 * @param {Channel} [channel]
 */
function fieldsOf({ fields }, channel) {
  /** @param {ChannelType['fields'][number]} description */
  function control({ name, rule, optional, secret }) {
    const isKept = secret && channel !== undefined;
    const attributes = {
      type: secret && name !== 'url' ? 'password' : 'text',
      // Otherwise a password manager would fill in the key that it keeps for this site.
      autocomplete: secret ? 'new-password' : 'off',
      required: !optional && !isKept,
      placeholder: isKept && 'Unchanged',
      value: secret ? '' : `${channel?.[name] ?? ''}`,
    };
    const hint = `${capitalized(rule)}.${secret ? ' It is stored encrypted, and never shown.' : ''}`;
    return field(words(name), input(name, attributes), hint);
  }

  const optional = fields.filter(description => description.optional);
  return [
    fields.filter(description => !description.optional).map(control),
    optional.length > 0 && folded('Optional settings', optional.map(control)),
  ];
}
