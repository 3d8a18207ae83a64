import { LogOut } from 'lucide-react';
import { useState } from 'react';
import { useAction } from './api';
import { Card, Field, Notice, Page } from './ui';

export function SignIn() {
  const [token, setToken] = useState('');
  const signIn = useAction('/session');
  return (
    <Page title="Sign in" narrow>
      <Card>
        <form
          className="stack"
          onSubmit={(event) => {
            event.preventDefault();
            signIn.mutate({ token });
          }}
        >
          <Field label="Token" hint="The NEARBLUE_CONSOLE_TOKEN that the server was started with.">
            <input
              type="password"
              autoComplete="current-password"
              autoFocus
              required
              value={token}
              onChange={({ target }) => setToken(target.value)}
            />
          </Field>
          {signIn.error && <Notice tone="failed">{signIn.error.message}</Notice>}
          <div className="row">
            <button className="primary">Sign in</button>
          </div>
        </form>
      </Card>
    </Page>
  );
}

export function SignOut() {
  const signOut = useAction('/session/end');
  // A new page, so that nothing of the store stays in this one's memory.
  const onSuccess = () => location.reload();
  return (
    <button type="button" className="plain" onClick={() => signOut.mutate({}, { onSuccess })}>
      <LogOut />
      Sign out
    </button>
  );
}
