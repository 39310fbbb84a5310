import { once } from 'node:events';
import { migrate } from 'sequelize-rules';
import { app } from './app';
import { sequelize } from './database';
import { seed } from './seed';

async function start() {
  const port = process.env.PORT || '3000';
  if (!/^\d+$/.test(port)) throw new Error(`PORT must be a number, not "${port}".`);

  await sequelize.sync(); // The shop's own tables.
  await migrate(sequelize); // The tables that hold rules. Safe to call at every start.
  await seed();

  // Loopback only, because anyone who reaches the shop can act as its manager.
  const server = app.listen(Number(port), '127.0.0.1');
  await once(server, 'listening');
  const address = server.address();
  console.log(`The example shop is at http://127.0.0.1:${typeof address === 'object' ? address?.port : port}`);
}

start().catch((error) => {
  console.error(`The example shop could not start: ${error.message}`);
  if (error.code === 'EADDRINUSE') console.error('Set PORT to a free port.');
  process.exit(1);
});
