//! Under flags that change the language, the code or the linking, sections still commit.

use crate::Desk;

over_each_compiler![
    every_standard_is_met_to_the_letter,
    code_may_be_shaped_in_any_way,
    a_library_is_shared,
    objects_are_linked_in_part,
    #[ignore = "needs the static libc"]
    a_program_is_static,
    #[ignore = "needs the plugin for link-time optimisation"]
    optimisation_waits_for_the_link,
    #[ignore = "needs AddressSanitizer and UBSan"]
    sanitizers_find_the_users_faults_and_no_others,
    #[ignore = "needs OpenMP"]
    openmp_threads_share_a_lock,
];

fn assert_each_works(desk: &Desk, choices: &[&str]) {
    for flags in choices {
        desk.build(&format!("-Wall -Wextra -Werror {flags} main.c ledger.c fee.c"));
        desk.assert_works("a.out");
    }
}

fn every_standard_is_met_to_the_letter(desk: &Desk) {
    let standards = ["-ansi", "-std=c99", "-std=gnu11", "-std=c17", "-std=c2x"];
    for standard in standards {
        assert_each_works(desk, &[&format!("{standard} -pedantic-errors")]);
    }
}

fn code_may_be_shaped_in_any_way(desk: &Desk) {
    let choices = [
        "-O2 -D_FORTIFY_SOURCE=2 -fstack-protector-all -fno-plt -pipe -g3",
        "-Os -ffunction-sections -fdata-sections -Wl,--gc-sections -s",
        "-O3 -fno-pie -no-pie -fcommon -fexceptions -ffast-math -funsigned-char -fshort-enums",
        "-ffreestanding -fno-builtin -fno-asm -ftrapv -finstrument-functions",
    ];
    assert_each_works(desk, &choices);
}

fn a_library_is_shared(desk: &Desk) {
    desk.build("-O2 -shared -fPIC -fvisibility=hidden -Wl,--no-undefined ledger.c fee.c -o libledger.so");
    desk.build("main.c -L. -lledger -Wl,-rpath,$ORIGIN");
    desk.assert_works("a.out");

    // Only a library that carries the runtime must stay loaded.
    let stays = |library| desk.command("readelf -d").arg(library).succeed().stdout.contains("NODELETE");
    desk.write("plain.c", "int plain;\n");
    desk.build("-c -fPIC ledger.c fee.c");
    desk.command("ar rcs libparts.a ledger.o fee.o").succeed();
    desk.build("-shared -fPIC plain.c libparts.a -o without.so");
    desk.build("-shared -Wl,--whole-archive -L. -lparts -Wl,--no-whole-archive -o with.so");
    assert_eq!(["libledger.so", "with.so", "without.so"].map(stays), [true, true, false]);
}

fn objects_are_linked_in_part(desk: &Desk) {
    desk.build("-r -nostdlib ledger.c fee.c -o library.o");
    desk.build("-r main.c -o program.o");
    desk.build("program.o library.o");
    desk.assert_works("a.out");
}

fn a_program_is_static(desk: &Desk) {
    assert_each_works(desk, &["-static", "-O2 -static-pie"]);
}

fn optimisation_waits_for_the_link(desk: &Desk) {
    assert_each_works(desk, &["-O2 -g -flto"]);
    desk.build("-O2 -flto -fPIC -c ledger.c fee.c");
    desk.build("-O2 -flto -shared ledger.o fee.o -o libledger.so");
    desk.build("-O2 -flto main.c ./libledger.so");
    desk.assert_works("a.out");
}

fn sanitizers_find_the_users_faults_and_no_others(desk: &Desk) {
    let flags = "-g -fsanitize=address,undefined -fno-sanitize-recover=all";
    assert_each_works(desk, &[flags]);
    desk.edit("fee.c", "divisor = 10", "divisor = 0");
    desk.build(&format!("{flags} main.c ledger.c fee.c"));
    for mode in ["mutex", "stm"] {
        let outcome = desk.program("a.out").uncapped().env("AL_MODE", mode).fail();
        assert!(outcome.stderr.contains("fee.c:7:") && outcome.stderr.contains("by zero"), "{outcome}");
    }
}

fn openmp_threads_share_a_lock(desk: &Desk) {
    let source = r"
        #include <adaptive_lock.h>
        #define THREADS 3
        static al_t lock;
        static long total;
        #pragma atomic(lock)
        static void add(int amount) { total += amount; }
        int main(void)
        {
            long local = 0, plain = 0;
        #pragma omp parallel for num_threads(THREADS)
            for (int i = 0; i < 30000; i++) {
                add(1);
                add(1);
                atomic (lock) local++;
        #pragma omp atomic
                plain++;
            }
            return total != 60000 || local != 30000 || plain != 30000;
        }
    ";
    desk.write("parallel.c", source);
    desk.build("-O2 -Wall -Wextra -fopenmp parallel.c");
    let (_, statistics) = desk.program("a.out").measure(alcc_tests::Configuration::STM);
    assert!(statistics.total("commits") > 30000, "{statistics}");
}

#[test]
#[ignore = "needs gcc"]
fn a_profile_is_found_again() {
    let desk = Desk::new("gcc");
    assert_each_works(&desk, &["-O2 -fprofile-generate -fprofile-update=atomic", "-O2 -fprofile-use"]);
}
