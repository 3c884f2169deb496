const quote = (value) => `"${String(value).replaceAll('"', '""')}"`;

exports.toCsv = (rows) => rows.map((row) => `${Object.values(row).map(quote).join(',')}\n`).join('');
