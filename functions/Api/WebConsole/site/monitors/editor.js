import { getAll, patch, pathOf, post } from '../api/client.js';
import { addressOf, goUnlessLeft } from '../app/address.js';
import { ask } from '../ui/dialog.js';
import { asWritten, field, folded, input, select, sideBySide } from '../ui/fields.js';
import { toast } from '../ui/toast.js';

const DEFAULT_MODULE = 'http_2xx';

/** @param {Monitor} [monitor] The monitor to change. Omit it to add a monitor. */
export async function askToEdit(monitor) {
  /** @type {{name: string}[]} */
  const known = await getAll('v1/probe-modules');
  const module = monitor?.module ?? DEFAULT_MODULE;
  const modules = [...new Set([module, ...known.map(({ name }) => name)])];

  const fields = [
    !monitor && field('Name', input('name', { required: true, placeholder: 'shop' })),
    field(
      'Target',
      input('target', { required: true, value: monitor?.target, placeholder: 'https://shop.example' }),
      'A URL, host:port or a host, as the module needs.',
    ),
    sideBySide(
      field('Module', select('module', asWritten(modules), module)),
      field('Every', input('interval', { value: monitor?.interval, placeholder: '1m' })),
    ),
    folded(
      'Optional settings',
      sideBySide(
        field('Timeout', input('timeout', { value: monitor?.timeout, placeholder: "The module's" })),
        field(
          'Certificate days',
          input('certificate_days', { type: 'number', value: monitor?.certificate_days }),
          'The monitor is down if its certificate expires in fewer days.',
        ),
      ),
      field('Description', input('description', { value: monitor?.description })),
    ),
  ];

  ask(monitor ? `Change ${monitor.name}` : 'Add a monitor', fields, monitor ? 'Save' : 'Add', async (values, all) => {
    const emptied = Object.fromEntries([...all.keys()].map(name => [name, null]));
    const goOn = goUnlessLeft();
    await (monitor ? patch(pathOf('monitors', monitor.name), { ...emptied, ...values }) : post('v1/monitors', values));
    toast(`The monitor is ${monitor ? 'changed' : 'added'}.`);
    goOn(addressOf('monitors', monitor?.name ?? values.name));
  });
}
