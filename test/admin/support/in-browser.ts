import express from 'express';
import { describeInBrowser, serve } from '../../support/browser';
import { openShop } from './shop';

/** Drives one editor as a person would: by the names that are on the screen. Each step acts on the last row. */
export function editorIn(page, area = page) {
  const button = (name) => area.getByRole('button', { name, exact: typeof name === 'string' });
  const pick = (option) => area.getByRole('option', { name: option }).first().click();
  const editor = {
    page,
    button,
    input: (name) => area.getByRole('textbox', { name, exact: true }).last(),
    sees: (text) => area.getByText(text).filter({ visible: true }).first().waitFor(),
    reads: (sentence) => area.locator('.rl-summary').getByText(sentence, { exact: true }).waitFor(),
    async choose(picker, option) {
      await button(new RegExp(`^${picker}:`))
        .last()
        .click();
      await pick(option);
    },
    /** Fills in the row that has just been added, whose attribute picker is open. */
    async fill(attribute, comparison?, value?) {
      await area.getByRole('combobox').fill(attribute);
      await page.keyboard.press('Enter');
      if (comparison) await editor.choose('Comparison', new RegExp(`^${comparison}$`));
      if (value) await editor.input('Value').fill(value);
    },
    async add(attribute, comparison?, value?) {
      await button('Add condition').last().click();
      await editor.fill(attribute, comparison, value);
    },
    async menu(noun, item) {
      await button(`Options for this ${noun}`).last().click();
      await area.getByRole('menuitem', { name: item }).click();
    },
    async save(version) {
      await button('Save').click();
      await editor.sees(`Saved as version ${version}`);
    },
  };
  return editor;
}

/** A browser suite with a new shop for each test, which has one promotion. No test may cause a server error. */
export function describeShop(name, suite) {
  describeInBrowser(name, (newPage) => {
    let server;
    const shop = Object.assign(Object.create(null), {
      async open(path, options?) {
        const page = await newPage(options);
        page.setDefaultTimeout(20_000);
        await page.goto(server.url + (path.startsWith('/') ? path : `/admin/rules/${path}`));
        return editorIn(page);
      },
    });
    beforeEach(async () => {
      shop.allows = () => true;
      shop.rewrite = () => {};
      const rewriting = (req, _res, next) => {
        shop.rewrite(req);
        next();
      };
      const options = { authorize: (_req, access) => shop.allows(access) };
      Object.assign(shop, await openShop({ options, before: [rewriting, express.json()] }));
      shop.ruleSet = (await shop.Promotion.create({ name: 'Winter' })).ruleSet;
      server = await serve(shop.app);
    });
    afterEach(async () => {
      await server.close();
      expect(shop.errors).toEqual([]);
    });
    suite(shop);
  });
}

export const savedIn = async (ruleSet) => (await ruleSet.get()).definition;
