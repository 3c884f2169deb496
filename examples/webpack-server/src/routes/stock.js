import { Router } from 'express';
import stock from '../stock.yaml';

export default Router()
  .get('/stock', (request, response) => response.json(stock))
  .get('/stock.csv', async (request, response) => {
    const { toCsv } = await import('../csv');
    response.type('csv').send(toCsv(stock));
  })
  .post('/stock', (request, response) => {
    const { name, grams } = request.body ?? {};
    if (typeof name !== 'string' || !(grams > 0)) return response.status(400).json({ error: 'Give name and grams' });
    stock.push({ name, grams });
    response.status(201).json(stock);
  });
