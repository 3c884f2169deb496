// `module.rules`: decides what happens to a module from the rules that Rust found it to match.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');
const { Field } = require('../field.js');
const { compareText } = require('../text.js');
const { Chains } = require('./chains.js');
const { MODULE_TYPES, assetOptions, cssOptions, dependsOnModule } = require('./module-types.js');
const native = require('./native/index.js');
const { fitLoaders, fitType, isScript, typeAfter } = require('./purpose.js');
const { ModuleConfig } = require('./read.js');
const { Resolvers } = require('./resolvers.js');
const { expandUse, readInline } = require('./use.js');

/** @typedef {import('../protocol.js').Questions} Questions */
/** @typedef {Questions['plan']['asks']} Module */
/** @typedef {import('../protocol.js').Plan} Plan */
/** @typedef {import('../session.js').Session} Session */
/** @typedef {import('./native/index.js').NamedUse} NamedUse */
/** @typedef {import('./read.js').Effect} Effect */

/** They change how fast webpack is, and nothing in its output. */
const NEEDLESS_LOADERS = ['thread-loader', 'cache-loader'];
/** @type {Record<string, string | undefined>} */
const TYPE_BY_EXTENSION = { '.json': 'json', '.css': 'css' };

/** @type {import('../../index.js').Diagnostic} */
const TYPES_NOT_CHECKED = {
  code: 'TYPES_NOT_CHECKED',
  message: 'Types are not checked: rsbundle compiles TypeScript without a type checker',
  hint: 'Run `tsc --noEmit` to check them.',
};

class Rules {
  /**
   * Each encoding numbers a plan's functions anew, and Rust would take the two for plans of different modules.
   * @type {Map<string, Plan>}
   */
  #encodedPlans = new Map();
  /** @type {Map<string, Field>} */
  #optionsByIdent = new Map();
  /** @type {import('./runner.js').Runner | undefined} */
  #runner;

  /** @param {import('../builder.js').Draft} draft */
  constructor(draft) {
    const { config } = draft;
    const root = new Field({ ...config }, 'config', this.warn);
    for (const key of ['module', 'resolveLoader', 'loader']) delete config[key];
    this.draft = draft;
    this.context = path.resolve(root.get('context').as('a string') ?? '.');
    this.resolvers = new Resolvers(root.get('resolveLoader'), config, this.context);
    this.chains = new Chains(this.resolvers);
    this.customContext = root.get('loader').as('an object');
    this.moduleConfig = new ModuleConfig(root.get('module'), config);

    const { conditions, effects, byType, warnsOfMissingExports } = this.moduleConfig;
    for (const use of effects.flatMap((effect) => effect.use)) {
      if (use instanceof Field) continue;
      this.#optionsByIdent.set(use.ident, use.options);
      if (native.nameOf(use.request) !== 'ts-loader') continue;
      require('./native/typescript.js').adoptConfigFile(native.optionsOf(use), config, this.context);
    }
    const isAllDynamic = Object.values(byType).some(dependsOnModule);
    markDynamic(conditions, (effect) => isAllDynamic || isDynamic(effects[effect]));
    Object.assign(draft.extras, { rules: conditions, warnsOfMissingExports });
  }

  /**
   * Adds to what every build of this config says. Modules are planned in any order, so the list is kept sorted.
   * @type {import('../field.js').Warn}
   */
  warn = (warning) => {
    const { warnings } = this.draft;
    /** @param {import('../../index.js').Diagnostic} item */
    const keyOf = ({ code, message }) => (code === 'TYPES_NOT_CHECKED' ? code : `${code} ${message}`);
    if (warnings.some((known) => keyOf(known) === keyOf(warning))) return;
    warnings.push(warning);
    warnings.sort((a, b) => compareText(keyOf(a), keyOf(b)));
  };

  startBuild() {
    this.resolvers.forget();
    this.#runner?.startBuild();
  }

  close() {
    this.#runner?.close();
  }

  /**
   * @param {Module} module
   * @param {Session} session
   * @returns {import('../steps.js').Steps<Plan>}
   */
  // oxlint-disable-next-line require-yield
  *plan(module, session) {
    try {
      const plan = this.#plan(module);
      const isOwn = module.effects.some((index) => isDynamic(this.moduleConfig.effects[index]));
      const key = JSON.stringify([module.effects, isOwn && module.path + module.query, plan]);
      if (!this.#encodedPlans.has(key)) this.#encodedPlans.set(key, /** @type {Plan} */ (session.encode(plan)));
      return /** @type {Plan} */ (this.#encodedPlans.get(key));
    } catch (/** @type {any} */ cause) {
      if (cause instanceof BundleError) throw cause;
      const message = `A function in config.module threw: ${cause?.message ?? cause}`;
      throw new BundleError([{ code: 'CALLBACK_FAILED', message }], { cause });
    }
  }

  /**
   * @param {Questions['runLoaders']['asks']} question
   * @param {Session} session
   * @returns {import('../steps.js').Steps<import('../protocol.js').LoaderResult>}
   */
  *runLoaders(question, session) {
    this.#runner ??= new (require('./runner.js').Runner)(this);
    return yield* this.#runner.run(this.chains.get(question.chain), question, session);
  }

  /**
   * @param {Module} module
   * @returns {Plan}
   */
  #plan(module) {
    const effects = module.effects.map((index) => this.moduleConfig.effects[index]);
    const inline = readInline(module.inline, (ident) => this.#optionsByIdent.get(ident), this.warn);
    const isBare = inline.disables.includes('post');
    const ruleType = isBare ? undefined : effects.findLast((effect) => effect.type)?.type;
    const { sideEffects } = effects.findLast((effect) => effect.sideEffects !== undefined) ?? {};
    const ownType = MODULE_TYPES[ruleType ?? ''];

    const uses = fitLoaders(this.#usesOf(effects, inline, module), module, ownType);
    if (uses.some(({ name }) => name === 'ts-loader')) this.warn(TYPES_NOT_CHECKED);
    const { count = 0, importLoaders, ...served } = this.#serve(uses, ownType, module);
    const real = uses.slice(count);
    /** @type {Plan} */
    const plan = { ...served, sideEffects };
    if (!served.type) {
      plan.type = fitType(ownType ?? typeAfter(real, module, isBare), module);
      const kind =
        plan.type ?? (isScript(module) ? 'javascript' : (TYPE_BY_EXTENSION[module.extension] ?? 'asset/resource'));
      const cssType = ownType === 'css' ? String(ruleType) : 'css/auto';
      const options = this.#optionsFor(kind === 'css' ? cssType : kind, effects);
      if (kind.startsWith('asset')) plan.asset = assetOptions(options, module, this.context);
      if (kind === 'css') plan.css = cssOptions(cssType, options);
      if (/^(javascript|commonjs)$/.test(kind) && effects.some((effect) => effect.noParse)) plan.noParse = true;
      if (kind === 'json' && options.parse) real.unshift(jsonParser(options.parse));
    }
    if (plan.css && importLoaders !== undefined && module.dependency !== 'css') {
      plan.css.importChain = this.chains.numberOf(real.slice(0, importLoaders)) ?? null;
    }
    return { ...plan, chain: this.chains.numberOf(real) };
  }

  /**
   * `parser` and `generator`: those of `module` for `asset`, then for `asset/resource`, then those of the rules.
   * @param {string} type
   * @param {Effect[]} effects
   * @returns {import('./module-types.js').TypeOptions}
   */
  #optionsFor(type, effects) {
    const { byType } = this.moduleConfig;
    return Object.assign({}, byType[type.split('/')[0]], byType[type], ...effects.map(({ options }) => options));
  }

  /**
   * All of a module's loaders. They run from the right.
   * @param {Effect[]} effects
   * @param {ReturnType<typeof readInline>} inline
   * @param {Module} module
   * @returns {NamedUse[]}
   */
  #usesOf(effects, inline, module) {
    /** @param {string} stage */
    const configured = (stage) =>
      effects
        .filter(({ enforce = 'normal' }) => enforce === stage && !inline.disables.includes(stage))
        .flatMap((effect) => expandUse(effect.use, module, this.context, this.draft.config.name));
    const uses = [...configured('post'), ...inline.uses, ...configured('normal'), ...configured('pre')];
    for (const { ident, options } of uses) this.#optionsByIdent.set(ident, options);
    return uses
      .map((use) => ({ ...use, name: native.nameOf(this.resolvers.unalias(use.request)) }))
      .filter(({ name }) => !NEEDLESS_LOADERS.includes(name));
  }

  /**
   * @param {NamedUse[]} uses
   * @param {Plan['type']} ruleType
   * @param {Module} module
   * @returns {Partial<import('./native/index.js').Served>}
   */
  #serve(uses, ruleType, module) {
    const [first] = uses;
    // An asset is made of the compiled text, which only the real ts-loader gives.
    if (first?.name === 'ts-loader' && (ruleType?.startsWith('asset') || module.dependency === 'url')) return {};
    // A loader that requests css-loader by its file, as the real style-loader does, counts on its exact output.
    if (first?.name === 'css-loader' && first.folder && first.request !== first.name) return {};
    const { context, resolvers, draft } = this;
    const majorVersionOf = (/** @type {string} */ name) => resolvers.majorVersionOf(name);
    try {
      const served = native.serveNatively(uses, {
        module,
        context,
        tsconfig: draft.config.resolve?.tsconfig,
        majorVersionOf,
      });
      return served ?? {};
    } catch (error) {
      if (!(error instanceof native.NeedsRealLoader)) throw error;
      // What the real loader made would be JavaScript, so the file gets the usual name.
      if (module.dependency === 'url') return { count: 1 };
      if (first.name === native.EXTRACT_LOADER) {
        error.option.refuse(
          "It needs the real css-loader, whose result MiniCssExtractPlugin's loader cannot take here.",
        );
      }
      if (resolvers.findLoader(first.request, first.folder)) return {};
      return error.option.refuse(`Install ${first.name}, which is then run.`);
    }
  }
}

/** @param {Effect} effect */
function isDynamic({ use, options }) {
  /** @param {import('./use.js').UseItem} item */
  const varies = (item) =>
    item instanceof Field || native.hasPlanningFunction({ ...item, name: native.nameOf(item.request) });
  return use.some(varies) || dependsOnModule(options);
}

/**
 * @param {import('../protocol.js').RuleConditions[]} rules
 * @param {(effect: number) => boolean} test
 */
function markDynamic(rules, test) {
  for (const rule of rules) {
    if (rule.effect !== undefined && test(rule.effect)) rule.isDynamic = true;
    markDynamic([...(rule.rules ?? []), ...(rule.oneOf ?? [])], test);
  }
}

/**
 * @param {Field} parse
 * @returns {NamedUse}
 */
function jsonParser(parse) {
  const options = parse.with({ parse: parse.value });
  return { name: parse.path, request: require.resolve('./parse-json.js'), options, ident: parse.path };
}

/** @param {import('../builder.js').Draft} draft */
function readRules(draft) {
  return new Rules(draft);
}

module.exports = { Rules, readRules };
