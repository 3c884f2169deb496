import constellation from './cassiopeia.json';
import { frame } from './frame.cjs';
import { brightest } from './stars';

async function main(): Promise<void> {
  const { name, stars } = constellation;
  console.log(`The brightest star of ${name} is ${brightest(stars).name}.`);

  // The chart becomes a file of its own, which is loaded when this line runs.
  const { drawChart } = await import(/* webpackChunkName: "chart" */ './chart');
  console.log(frame(name, drawChart(stars)));
}

main();
