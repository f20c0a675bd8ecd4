<worksheet><workbookPr date1904="1"/><si><r><t>a</t></r></si><row r="2"><c r="B2" t="s"><v>0</v></c><c t="inlineStr"><is><t>x</t></is></c><c><f>1+1</f><v>1.234</v></c></row></worksheet>
