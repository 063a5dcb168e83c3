// Misuse ends the program with a message that names the lock and the mistake.
// fatal unlock-free: "the bank" ... does not hold
// fatal unlock-twice: "the bank" ... does not hold
// fatal unlock-anothers: "the bank" ... does not hold ... another does
// fatal unlock-in-section: "the bank" ... does not hold
// fatal unlock-own-section: "the bank"
// fatal wait-unheld: "the bank" ... does not hold
// fatal destroy-held: "the bank" ... destroy
// fatal destroy-in-section: "the bank" ... destroy
// fatal destroy-nested: "the bank" ... destroy
// fatal unlock-unnamed: 0x ... does not hold
// fatal lock-garbage: 0x ... not initialised
// fatal unlock-garbage: 0x ... not initialised
#include "check.h"

static al_t bank, unnamed;
static al_cond_t condition;

static void unlock_bank(int id)
{
    (void)id;
    al_unlock(&bank);
}

int main(int count, char **arguments)
{
    const char *mistake = count > 1 ? arguments[1] : "";
    al_init(&bank, "the bank");
    if (!strcmp(mistake, "unlock-free"))
        al_unlock(&bank);
    if (!strcmp(mistake, "unlock-twice"))
        al_lock(&bank), al_unlock(&bank), al_unlock(&bank);
    if (!strcmp(mistake, "unlock-anothers"))
        al_lock(&bank), run_threads(1, unlock_bank);
    if (!strcmp(mistake, "unlock-in-section"))
        atomic (unnamed) { al_unlock(&bank); }
    if (!strcmp(mistake, "unlock-own-section"))
        atomic (bank) { al_unlock(&bank); }
    if (!strcmp(mistake, "wait-unheld"))
        al_cond_wait(&condition, &bank);
    if (!strcmp(mistake, "destroy-held"))
        al_lock(&bank), al_destroy(&bank);
    if (!strcmp(mistake, "destroy-in-section"))
        atomic (bank) { al_destroy(&bank); }
    if (!strcmp(mistake, "destroy-nested"))
        atomic (unnamed) { al_lock(&bank), al_destroy(&bank); }
    if (!strcmp(mistake, "unlock-unnamed"))
        al_unlock(&unnamed);
    if (!strcmp(mistake, "lock-garbage"))
        al_lock(memset(&unnamed, 0xff, sizeof unnamed));
    if (!strcmp(mistake, "unlock-garbage"))
        al_unlock(memset(&unnamed, 0xff, sizeof unnamed));
    atomic (bank) { count++; }
    al_destroy(&bank);
}
