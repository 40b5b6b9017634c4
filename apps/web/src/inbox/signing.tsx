import { Check, CircleCheck, X } from 'lucide-react';
import { createContext, use, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { SignDialog, type Signing } from './sign-dialog.js';
import type { Turn } from './turns.js';

const StartSigningContext = createContext<(signing: Signing) => void>(() => undefined);

/**
 * Provides the signing dialog. The dialog keeps the turns that it was opened with, even if the page refetches,
 * so the user signs what they saw.
 */
export function SigningProvider({ children }: { children: ReactNode }): ReactNode {
  const [signing, setSigning] = useState<Signing>();
  const [receipt, setReceipt] = useState({ text: '', on: '' });
  const [here] = useLocation();
  return (
    <StartSigningContext value={setSigning}>
      <div role="status" className="receipt">
        {receipt.on === here && !signing && (
          <p className="note active">
            <CircleCheck aria-hidden size={16} />
            {receipt.text}
          </p>
        )}
      </div>
      {children}
      {signing && (
        <SignDialog
          {...signing}
          onClose={(text) => {
            setReceipt({ text, on: text && here });
            // A dialog closed during a request calls this again later, and must not close a newer dialog.
            setSigning((open) => (open === signing ? undefined : open));
          }}
        />
      )}
    </StartSigningContext>
  );
}

export function SignButtons({ turns, label }: { turns: readonly Turn[]; label: string }): ReactNode {
  const begin = use(StartSigningContext);
  return (
    <div role="group" aria-label={label} className="row sign-buttons">
      <button className="primary" onClick={() => begin({ turns, decision: 'approve' })}>
        <Check aria-hidden size={16} />
        Approve
      </button>
      {turns.length === 1 && turns[0]?.kind === 'approval' && (
        <button onClick={() => begin({ turns, decision: 'approve_with_concession' })}>With concession</button>
      )}
      <button onClick={() => begin({ turns, decision: 'reject' })}>
        <X aria-hidden size={16} />
        Reject
      </button>
    </div>
  );
}
