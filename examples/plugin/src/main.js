import languages from 'virtual:languages';
import english from './languages/en.messages';

async function main() {
  for (const [language, load] of Object.entries(languages)) {
    const { hello, goodbye } = { ...english, ...(await load()).default };
    console.log(`${language}: ${hello}, ${goodbye}`);
  }
}

main();
