abstract class Base {
  kept = 'from base';
  abstract missing: string;
  set watched(value: string) { console.log('setter', value); }
}
class Child extends Base {
  kept!: string;
  missing = 'given';
  // @ts-ignore
  watched = 'field';
  doubled = this.size * 2;
  constructor(public size: number, private readonly label = 'label') {
    console.log('before super');
    super();
    console.log(this.doubled);
  }
}
console.log(JSON.stringify(new Child(4)));
