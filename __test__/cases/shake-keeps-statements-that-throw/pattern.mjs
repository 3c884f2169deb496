const { unused } = null;
