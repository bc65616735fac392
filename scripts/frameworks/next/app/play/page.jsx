import { act } from './action'

export default function Page() {
  return <form action={act} />
}
