#pragma once

namespace softcard {

/// Makes this process the parent of every descendant whose own parent ends, daemons included.
void adopt_orphans();

/// Ends and reaps every descendant: SIGTERM, and SIGKILL for those still there a second later.
/// One that reads from a pipe first has two seconds to finish. SIGCHLD must be blocked.
void end_descendants();

}  // namespace softcard
