//! gdb stops on the user's line, whichever clone runs it.

use crate::Desk;

over_each_compiler![
    #[ignore = "needs gdb"]
    a_breakpoint_is_met_in_every_clone,
];

const SOURCE: &str = "#include <adaptive_lock.h>
al_t lock;
long shared = 40;
static long callee(long step)
{
    return shared + step; /* 6 */
}
#pragma atomic(lock)
static long function(long step)
{
    return callee(step) + step; /* 11 */
}
int main(void)
{
    long result = function(1);
    atomic (lock) {
        long inner = shared;
        result -= inner; /* 18 */
    }
    return result != 2;
}
";

const SCRIPT: &str = "tbreak debugged.c:6
tbreak debugged.c:11
tbreak debugged.c:18
run
print step
continue
print step
continue
print inner
continue
";

fn a_breakpoint_is_met_in_every_clone(desk: &Desk) {
    desk.write("debugged.c", SOURCE);
    desk.build("-g debugged.c");
    desk.write("script", SCRIPT);
    for (mode, counter) in [("mutex", "mutex"), ("stm", "commits"), ("read", "reads")] {
        let gdb =
            desk.command("gdb -nx -batch -iex").args(["set debuginfod enabled off", "-x", "script", "a.out"]);
        let outcome = gdb.env("AL_MODE", mode).env("AL_STATS", "stats.json").uncapped().succeed();
        let seen = outcome.stdout.lines().filter_map(|line| match line.split_once('\t') {
            Some((number, text)) if text.ends_with(&format!("/* {number} */")) => Some(number),
            _ => line.strip_prefix('$')?.split(" = ").nth(1),
        });
        assert_eq!(seen.collect::<Vec<_>>(), ["11", "1", "6", "1", "18", "40"], "{mode}: {outcome}");
        assert_eq!(alcc_tests::Statistics::read(desk.join("stats.json")).total(counter), 2, "{mode}");
    }
}
