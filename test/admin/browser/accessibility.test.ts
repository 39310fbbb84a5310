import AxeBuilder from '@axe-core/playwright';
import { describeShop } from '../support/in-browser';
import { GOLD, NESTED, POINTS, POLICY, RATES } from '../support/shop';

async function expectAccessible({ page }) {
  // To preload styles, axe would add inline ones, which the page's policy forbids.
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().options({ preload: false }).analyze();
  const found = violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${page.url()} ${id}: ${html}`));
  expect(found).toEqual([]);
  expect(await page.evaluate('document.documentElement.scrollWidth - innerWidth')).toBe(0);
}

const SCREENS = [
  ['wide and light', { viewport: { width: 1280, height: 1400 } }],
  ['narrow and dark', { viewport: { width: 360, height: 2400 }, colorScheme: 'dark' }],
];

describeShop('axe finds no violation, and nothing overflows', (shop) => {
  beforeEach(async () => {
    await shop.ruleSet.set(GOLD, { note: 'Launch' });
    await shop.ruleSet.set(NESTED);
    await shop.shipping.ruleSet('standard', { tenant: 1 }).set(RATES);
    await shop.loyalty.ruleSet('points', { tenant: 1 }).set(POINTS);
    await shop.vehicles.ruleSet('update', { tenant: 1 }).set(POLICY);
  });

  test.each(SCREENS)('on the pages, %s', async (_, screen) => {
    const editor = await shop.open('', screen);
    const home = editor.page.url();
    await expectAccessible(editor);
    for (const path of [
      'book:shipping',
      'promotions/1',
      'promotions/1/history',
      'promotions/9',
      'book:vehicle/update',
    ]) {
      await editor.page.goto(home + path);
      await expectAccessible(editor);
    }
    for (const path of ['book:shipping/standard', 'book:loyalty/points', 'book:vehicle/update']) {
      await editor.page.goto(`${home + path}/edit`);
      await editor.button('Try').click();
      await editor.sees('Failed');
      await expectAccessible(editor);
    }
  });

  test.each(SCREENS)('in the editor at work, %s', async (_, screen) => {
    const editor = await shop.open('promotions/1/edit', screen);
    await editor.button('Add formula').last().click();
    await editor.input('Formula').pressSequentially('to');
    await editor.sees(/There is no|Did you mean/);
    await expectAccessible(editor);
    await shop.ruleSet.set(GOLD);
    await editor.button('Save').click();
    await editor.button('Use their version').waitFor();
    for (const opener of [/^Attribute/, /^Match/, /^Options/]) {
      await editor.button(opener).first().click();
      await expectAccessible(editor);
      await editor.page.keyboard.press('Escape');
    }
  });
});
