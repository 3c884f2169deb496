const unused = caseNeverDeclared;
