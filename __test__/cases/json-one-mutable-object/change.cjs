module.exports = () => {
  const settings = require('./settings.json');
  settings.level++;
  settings.list.push(1);
  settings.added = true;
  return settings.name;
};
