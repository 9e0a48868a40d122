#pragma once

#include "sync/channel.hpp"
#include "sync/condition.hpp"
#include "sync/gates.hpp"
#include "sync/monitor.hpp"
#include "sync/mutex.hpp"
#include "sync/rwlock.hpp"
#include "sync/semaphore.hpp"
#include "sync/spinlock.hpp"
