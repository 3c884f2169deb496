import { Router } from 'express';
import Handlebars from 'handlebars';
import template from '../page.hbs';
import stock from '../stock.yaml';

const render = Handlebars.compile(template);

export default Router().get('/', (request, response) => response.send(render({ stock })));
