import path from 'node:path';
import express from 'express';

const app = express();
app.use(express.json());
app.use(express.static(path.join(__dirname, 'public')));

// Every file in routes/ is a router.
const routes = require.context('./routes', false, /\.js$/);
for (const file of routes.keys()) app.use(routes(file).default);

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', (error) => {
  if (error) throw error;
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});
