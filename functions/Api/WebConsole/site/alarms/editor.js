import { get, getAll, patch, pathOf, post } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { ask } from '../ui/dialog.js';
import { asWritten, chips, field, folded, input, inWords, select, sideBySide } from '../ui/fields.js';
import { toast } from '../ui/toast.js';
import { conditionFields, conditionsIn } from './conditions.js';

const DEFAULT_SEVERITY = 'error';

/** @param {{name: string}[]} items */
const namesOf = items => items.map(({ name }) => name);

/**
 * @param {Catalog} catalog
 * @param {Record<string, unknown>} [conditions] The initial conditions in the form.
 * @param {Alarm} [alarm] The alarm to change. Omit it to add an alarm.
 */
export async function askToEdit(catalog, conditions, alarm) {
  /** @type {[Monitor[], Page<{name: string}>, Channel[]]} */
  const [monitors, metrics, channels] = await Promise.all([
    getAll('v1/monitors'),
    get('v1/metrics', { limit: 500 }),
    catalog.modules.includes('notify') ? getAll('v1/channels') : [],
  ]);
  const offered = [...new Set([...namesOf(channels), ...alarm?.channels ?? []])];

  const fields = [
    sideBySide(
      !alarm && field('Name', input('name', { required: true, placeholder: 'shop-down' })),
      field('Severity', select('severity', inWords(catalog.severities), alarm?.severity ?? DEFAULT_SEVERITY)),
    ),
    conditionFields(conditions, { catalog, monitors: namesOf(monitors), metrics: namesOf(metrics.items) }),
    chips(
      'Notify', 'checkbox', 'channels', asWritten(offered), alarm?.channels,
      offered.length === 0 && 'There is no channel yet, so this alarm will only show here.'),
    folded(
      'Optional settings',
      field('Description', input('description', { value: alarm?.description }), "A notice's first paragraph."),
      field('Runbook URL', input('runbook_url', { type: 'url', value: alarm?.runbook_url })),
      field(
        'Repeat every',
        input('repeat', { value: alarm?.repeat, placeholder: 'Such as 30m' }),
        'Until someone acknowledges.',
      ),
    ),
  ];

  ask(alarm ? `Change ${alarm.name}` : 'Add an alarm', fields, alarm ? 'Save' : 'Add', async (values, all) => {
    const { name = alarm?.name ?? '', severity, description = null, runbook_url = null, repeat = null } = values;
    const selected = all.getAll('channels');
    const definition = {
      severity, description, runbook_url, repeat, channels: selected, conditions: conditionsIn(values),
    };
    const goOn = goUnlessLeft();
    await (alarm ? patch(pathOf('alarms', name), definition) : post('v1/alarms', { name, ...definition }));
    toast(`The alarm is ${alarm ? 'changed' : 'added'}.`);
    goOn(addressOf('alarms', name));
  });
}
