!> Reads the key files that `estavelle keys` writes.
module estavelle_certificates
  implicit none
  private
  public :: key_in

  integer, parameter, public :: KEY_LENGTH = 40

contains

  !> The key called `field`, public-key or secret-key. Blank if the file cannot be read or has none.
  character(len=KEY_LENGTH) function key_in(path, field) result(key)
    character(len=*), intent(in) :: path, field
    character(len=256) :: line
    integer :: unit, status, quote
    key = ''
    open (newunit=unit, file=path, status='old', action='read', iostat=status)
    if (status /= 0) return
    do
      read (unit, '(a)', iostat=status) line
      if (status /= 0) exit
      quote = scan(line, '"''')
      if (index(adjustl(line), field) /= 1 .or. quote == 0) cycle
      if (scan(line(quote + 1:), '"''') == KEY_LENGTH + 1) key = line(quote + 1:quote + KEY_LENGTH)
    end do
    close (unit)
  end function
end module
