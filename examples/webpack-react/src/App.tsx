import { lazy, Suspense, type ComponentType } from 'react';
import Logo from '@/assets/logo.svg?component';
import { Link, usePath } from '@/components/Link';
import Planets from '@/pages/Planets';
import styles from './App.module.scss';

const routes: { path: string; title: string; Page: ComponentType }[] = [
  { path: '/', title: 'Planets', Page: Planets },
  { path: '/orbits', title: 'Orbits', Page: lazy(() => import(/* webpackChunkName: "orbits" */ '@/pages/Orbits')) },
  { path: '/moons', title: 'Moons', Page: lazy(() => import(/* webpackChunkName: "moons" */ '@/pages/Moons')) },
];

export function App() {
  const path = usePath();
  const current = routes.find((route) => route.path === path) ?? routes[0];

  return (
    <div className={styles.app}>
      <header className={styles.topBar}>
        <span className={styles.brand}>
          <Logo width={28} height={28} /> Orrery
        </span>
        <nav>
          {routes.map((route) => (
            <Link key={route.path} to={route.path} className={route === current ? styles.currentTab : styles.tab}>
              {route.title}
            </Link>
          ))}
        </nav>
      </header>
      <main>
        <Suspense fallback={<p>Loading…</p>}>
          <current.Page />
        </Suspense>
      </main>
      <footer className={styles.footer}>
        Version {__VERSION__}, {process.env.NODE_ENV} build
      </footer>
    </div>
  );
}
