/** @jsx dom.make */
import * as dom from './dom';
import Card, { button, $Icon as _Icon } from './dom';
const same = <T,>(value: T) => value;
console.log(JSON.stringify([<Card />, <button />, <dom.button />, <_Icon<string> />, <my-tag n={same<number>(1)} s='a\n"' />, button]));
