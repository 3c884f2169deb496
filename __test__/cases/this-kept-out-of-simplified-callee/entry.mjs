import box from './box.cjs';
const local = { who: box.who };
console.log(box.who(), (0, box.who)(), (true ? box.who : null)(), (null ?? box.who)(), (1 && local.who)(), (false || local.who)``, (local?.who)());
console.log(delete (0, local.who), 'who' in local);
try { console.log(typeof (0, caseNeverDeclared)); } catch (error) { console.log(error.name); }
