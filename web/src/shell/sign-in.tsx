import { signIn } from '../api/viewer.js';
import { hrefOf, navigate, usePath, useTitle } from '../state/location.js';
import { Field } from '../ui/fields.js';
import { Form, type Entries } from '../ui/form.js';

/** It stands in for whatever view was asked for, which then follows. */
export function SignIn() {
  const [section] = usePath();
  useTitle('Sign in');
  const submit = async (entries: Entries) => {
    await signIn(entries('token'));
    if (section === 'sign-in') navigate(hrefOf(''));
  };
  return (
    <section class="card sign-in">
      <h1>Sign in</h1>
      <Form verb="Sign in" submit={submit}>
        <p class="muted">
          Whoever runs this server can make you a token, with <code>conquestdb token create NAME</code>.
        </p>
        <Field label="Token">
          <input name="token" type="password" placeholder="cqdb_…" autocomplete="current-password" required autofocus />
        </Field>
      </Form>
    </section>
  );
}
