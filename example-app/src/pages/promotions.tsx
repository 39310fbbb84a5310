import { type Request, type Response, Router } from 'express';
import { RulesError } from 'sequelize-rules';
import { sequelize } from '../database';
import { Form } from '../form';
import { Promotion } from '../models/promotion';
import { admin } from '../panel';
import { findOr404, Refusal } from '../refusal';
import { sendPage } from '../views/page';
import { Embedded, Field, Table } from '../views/parts';

export const promotions = Router();

const STATES = ['running', 'paused'];
const stateOf = (promotion: Promotion) => (promotion.active ? 'running' : 'paused');
const State = ({ of }: { of: Promotion }) => <span class={of.active ? 'badge good' : 'badge'}>{stateOf(of)}</span>;

promotions.get('/', async (req, res) => {
  const all = await Promotion.findAll({ order: ['id'] });
  // Calls made together share one query.
  const rows = await Promise.all(
    all.map(async (one) => [
      <a href={`/promotions/${one.id}`}>{one.name}</a>,
      <span class="sentence">{await one.ruleSet.describe()}</span>,
      <State of={one} />,
    ]),
  );
  const action = (
    <a class="button" href="/promotions/new">
      New promotion
    </a>
  );
  sendPage(
    req,
    res,
    { title: 'Promotions', lead: 'Each has rules for who qualifies and how much they save.', action },
    <Table columns={['Name', 'Rules', 'State']} rows={rows} empty="There are no promotions yet." />,
  );
});

const editing = ['/new', '/:id/edit'];

/** The editor takes an unsaved record too. */
const promotionIn = async ({ params: { id } }: Request) =>
  typeof id === 'string' ? findOr404(Promotion, id) : Promotion.build({ name: '', active: true });

promotions.get(editing, async (req, res) => {
  const promotion = await promotionIn(req);
  await sendForm(req, res, promotion, new Form({ name: promotion.name, state: stateOf(promotion) }));
});

promotions.post(editing, async (req, res) => {
  const promotion = await promotionIn(req);
  const form = new Form(req.body);
  promotion.set({ name: form.text('name'), active: form.choice('state', STATES) === 'running' });
  try {
    if (!form.isValid) throw new Refusal(422, 'Correct the promotion’s details above.');
    // The record and its rules are saved together, or not at all.
    await sequelize.transaction(async (transaction) => {
      await promotion.save({ transaction });
      await admin.save(req, promotion.ruleSet, { field: 'rules', transaction });
    });
    res.redirect(303, `/promotions/${promotion.id}`);
  } catch (error) {
    if (!(error instanceof RulesError || error instanceof Refusal)) throw error;
    // A rollback does not reset the instance, so start from a fresh one.
    await sendForm(req, res.status(422), await promotionIn(req), form, error);
  }
});

promotions.get('/:id', async (req, res) => {
  const promotion = await findOr404(Promotion, req.params.id);
  const action = (
    <a class="button" href={`/promotions/${promotion.id}/edit`}>
      Edit promotion
    </a>
  );
  const rules = await admin.show(req, promotion.ruleSet);
  sendPage(req, res, { title: promotion.name, lead: <State of={promotion} />, action }, <Embedded html={rules} />);
});

/** Given an error, the editor comes back with the draft that was sent, and with what is wrong beside it. */
async function sendForm(req: Request, res: Response, promotion: Promotion, form: Form, error?: Error) {
  const editor = await admin.form(req, promotion.ruleSet, { field: 'rules', error });
  sendPage(
    req,
    res,
    { title: promotion.isNewRecord ? 'New promotion' : `Edit ${promotion.name}` },
    <form class="stack" method="post">
      <div class="card fields">
        <Field form={form} name="name" label="Promotion name" />
        <Field form={form} name="state" label="State" choices={STATES} />
      </div>
      <Embedded html={editor} />
      <div class="actions">
        <button type="submit" class="button">
          Save promotion
        </button>
        <a href="/promotions">Cancel</a>
      </div>
    </form>,
  );
}
