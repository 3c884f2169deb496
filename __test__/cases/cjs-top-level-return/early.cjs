exports.before = 'set';
exports.hoisted = hoisted;
if (!globalThis.caseGoOn) return;
exports.after = 'too late';
function hoisted() { return 'hoisted'; }
