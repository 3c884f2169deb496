import { useSyncExternalStore, type ComponentProps, type MouseEvent } from 'react';

function subscribe(onChange: () => void) {
  addEventListener('popstate', onChange);
  return () => removeEventListener('popstate', onChange);
}

export function usePath() {
  return useSyncExternalStore(subscribe, () => location.pathname);
}

export function Link({ to, ...props }: { to: string } & ComponentProps<'a'>) {
  function navigate(event: MouseEvent) {
    event.preventDefault();
    history.pushState(null, '', to);
    dispatchEvent(new PopStateEvent('popstate'));
  }
  return <a href={to} onClick={navigate} {...props} />;
}
