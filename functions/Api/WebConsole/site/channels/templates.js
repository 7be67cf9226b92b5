// The editor of a channel's templates, with a preview of what the channel's service would receive.

import { patch, pathOf, post } from '../api/client.js';
import { card, codeBlock, muted, notice } from '../ui/content.js';
import { fill, h } from '../ui/dom.js';
import { chips, field, folded, input, inWords, textarea } from '../ui/fields.js';
import { form, markInvalidField, objectIn, valuesOf } from '../ui/form.js';
import { debounced } from '../ui/live.js';
import { messageOf, prettyJson, words } from '../ui/text.js';
import { toast } from '../ui/toast.js';

/** @typedef {{previews: {type: string, subject: string, content: string}[]}} Previews */

/**
 * @param {Visit} visit
 * @param {Channel} channel
 */
export function templateEditor({ catalog, signal }, channel) {
  const kinds = catalog.notification_kinds;
  const drafts = { ...channel.templates };
  const subject = input('subject');
  const body = textarea('body', { rows: 6 });
  const context = textarea('context', { rows: 8 });
  const variables = h('span');
  const result = h('div', { class: 'stack' });

  const editor = form([
    chips('For', 'radio', 'kind', inWords(kinds.map(({ name }) => name)), [kinds[0].name]),
    field('Subject', subject),
    field('Body', body, ['Markdown, with variables such as ', variables, '.']),
    folded('Example values', field('Variables, as JSON', context)),
  ], 'Save the template', async ({ kind, subject: line, body: text }) => {
    const wording = line || text ? { subject: line, body: text } : null;
    await patch(pathOf('channels', channel.name), { templates: { [kind]: wording } });
    toast(wording ? 'The template is saved.' : 'The template is removed.');
  });

  const preview = debounced(signal, async wanted => {
    const values = valuesOf(editor);
    const message = { body: '…', ...values, context: objectIn(values.context, 'context') };
    /** @type {Previews} */
    const { previews } = await post('v1/notifications/preview', message, wanted);
    const { subject: line, content } = previews.find(({ type }) => type === channel.type) ?? previews[0];
    markInvalidField(editor);
    fill(result, values.subject || values.body
      ? [values.subject && !content.includes(line) && h('strong', {}, line), codeBlock(content)]
      : muted('With no template, each message keeps its own text. Write a template to preview it.'));
  }, error => {
    markInvalidField(editor, error);
    fill(result, notice('bad', messageOf(error)));
  });

  function showKind() {
    const { name, example } = kinds.find(kind => kind.name === valuesOf(editor).kind) ?? kinds[0];
    subject.value = drafts[name]?.subject ?? '';
    body.value = drafts[name]?.body ?? '';
    context.value = prettyJson(example);
    fill(variables, Object.keys(example).map((key, index) => [index > 0 && ', ', h('code', {}, `{{${key}}}`)]));
  }

  editor.addEventListener('input', ({ target }) => {
    if (target instanceof HTMLInputElement && target.name === 'kind') {
      showKind();
    }

    drafts[valuesOf(editor).kind] = { subject: subject.value, body: body.value };
    preview();
  });
  showKind();
  preview();

  const title = h('h3', {}, `As ${words(channel.type)} gets it`);
  return card('Templates', h('div', { class: 'halves' }, editor, h('div', { class: 'stack well' }, title, result)));
}
